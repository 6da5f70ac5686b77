# One fault of release 0.1.0 in each area but the last. RR decides 22:00 at 20:40, and the mechanism at 21:50.
# ../written-by-0.1.0 holds the files that the audit reads, as that release wrote them for this scenario.
from: 2030-01-07T22:00:00Z
to: 2030-01-08T01:00:00Z
step: PT1H
day_ahead_hour: 23
processes: [rr, bm]
rr: {bsp_gate: PT100M, tso_gate: PT80M, results: PT70M}
bm: {every: PT1H, offset: PT0S, lead: PT10M, frame: PT1H, tail: PT1H}
areas: [island, mainland, empty, tomorrow, trip, calm, late, twice, reserve, restart, sound]
borders:
  cable: {from: mainland, to: island}
