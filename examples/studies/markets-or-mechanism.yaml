# The three ways to balance that the ATLAS paper models, under its three TSO strategies. docs/study.md reads the results.
title: Markets, the mechanism, or both?
scenario: ../three-areas
settings:
  rules: atlas
  areas:  # from 'ballast calibrate', on the first seed of the first case
    north: {error_quantiles: [-102, -43, -31, -22, -11, 5, 24, 44, 54, 70, 110]}
    centre: {error_quantiles: [-51, -34, -28, -14, -5, 3, 10, 18, 32, 43, 376]}
    south: {error_quantiles: [-100, -34, -20, -8, -2, 2, 6, 11, 19, 26, 46]}
grid:
  design:
    both: {processes: [rr, mfrr, bm]}
    markets: {processes: [rr, mfrr]}
    mechanism: {processes: [bm]}
  areas.*.strategy: [inelastic, elastic, risk_averse]
seeds: 10
forecast_errors: {load: 1%, wind: 10%, solar: 5%}
outages: {per_year: 10, hours: 8}
