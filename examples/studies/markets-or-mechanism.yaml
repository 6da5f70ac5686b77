# The three ways to balance that the ATLAS paper models, under its three TSO strategies. docs/study.md reads the results.
title: Markets, the mechanism, or both?
scenario: ../three-areas
settings:
  rules: atlas
  areas.*.error_quantiles: [-100, -50, -30, -20, -10, 0, 10, 20, 30, 50, 100]
grid:
  design:
    both: {processes: [rr, mfrr, bm]}
    markets: {processes: [rr, mfrr]}
    mechanism: {processes: [bm]}
  areas.*.strategy: [inelastic, elastic, risk_averse]
seeds: 8
forecast_errors: {load: 1%, wind: 10%, solar: 5%}
outages: {per_year: 10, hours: 8}
