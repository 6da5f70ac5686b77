#!/bin/sh
# Runs every TSO strategy on the same RTS-GMLC period, audits each run, and prints the table of docs/strategies.md.
# The period defaults to 16 and 17 July 2020. The error quantiles are calibrated on 15 July.
set -euf

[ $# -eq 2 ] || [ $# -eq 4 ] || { echo "Usage: $0 RTS_GMLC_FOLDER OUTPUT_FOLDER [FROM TO]" >&2; exit 2; }
data=$1
out=$2
from=${3:-2020-07-16T00:00:00Z}
to=${4:-2020-07-18T00:00:00Z}
ballast=$(dirname "$0")/../ballast

"$ballast" import rts-gmlc "$data" --from 2020-07-15T00:00:00Z --to 2020-07-16T00:00:00Z --out "$out/before" >&2
"$ballast" import rts-gmlc "$data" --from "$from" --to "$to" --out "$out/days" >&2
"$ballast" run "$out/before" --engine direct --set rules=atlas --set grid.mode=ignore --out "$out/calibration" >&2
quantiles=$("$ballast" calibrate "$out/calibration" --assignments)

# Prints one row of the table. Its arguments are the strategy, the alternative and the risk pricing.
row() {
  results=$out/$1-$2-$3
  settings=
  for assignment in $quantiles; do
    area=${assignment%.error_quantiles=*}
    settings="$settings --set $assignment --set $area.strategy=$1 --set $area.alternative=$2 --set $area.risk_pricing=$3"
  done
  # shellcheck disable=SC2086
  "$ballast" run "$out/days" --engine direct --set rules=atlas --set grid.mode=ignore --out "$results" $settings >&2
  "$ballast" audit "$out/days" "$results" >&2
  awk -F '[":, ]+' -v strategy="$1" -v alternative="$2" -v pricing="$3" '
    $3 == "{" { section = $2 }
    $3 == "[" { section = "list" }
    { figure[section $2] = $3 }
    function volume(process) { return sprintf("%.0f / %.0f", figure[process "up_mwh"], figure[process "down_mwh"]) }
    END {
      printf "| `%s` | %s | %s | %.0f | %s | %s | %s | %.0f / %.0f |\n", strategy,
        (strategy == "inelastic" ? "" : "`" alternative "`"), (strategy == "risk_averse" ? "`" pricing "`" : ""),
        figure["cost"], volume("rr"), volume("mfrr"), volume("bm"), figure["unserved_mwh"], figure["spilled_mwh"]
    }' "$results/summary.json"
}

echo "| Strategy | Alternative | Pricing | Cost | RR up / down | mFRR up / down | Mechanism up / down | Unserved / spilled |"
echo "|---|---|---|--:|--:|--:|--:|--:|"
row inelastic mfrr expected_value
for alternative in mfrr bm; do
  row elastic $alternative expected_value
  row risk_averse $alternative expected_value
  row risk_averse $alternative paper
done
