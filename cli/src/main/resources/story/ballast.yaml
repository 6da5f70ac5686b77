from: 2030-04-15T00:00:00Z
to: 2030-04-16T00:00:00Z
step: PT15M
processes: [rr, mfrr, bm]
mfrr:
  direct: {threshold: 50}
areas:
  north: {}
  centre: {}
  south: {}
borders:
  north-centre: {from: north, to: centre}
  centre-south: {from: centre, to: south}
  north-south: {from: north, to: south}
