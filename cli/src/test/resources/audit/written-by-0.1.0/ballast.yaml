from: 2030-01-07T22:00:00Z
to: 2030-01-08T01:00:00Z
step: PT1H
processes: [rr, bm]
day_ahead_hour: 23
rr:
  bsp_gate: PT100M
  results: PT70M
  tso_gate: PT80M
bm:
  every: PT1H
  frame: PT1H
  lead: PT10M
  offset: PT0S
  tail: PT1H
areas:
  calm: {}
  empty: {}
  island: {}
  late: {}
  mainland: {}
  reserve: {}
  restart: {}
  sound: {}
  tomorrow: {}
  trip: {}
  twice: {}
borders:
  cable:
    from: mainland
    to: island
