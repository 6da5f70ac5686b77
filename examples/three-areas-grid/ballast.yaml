# The day of ../three-areas on a made-up grid of seven buses. When the clouds clear at noon, the solar park in the
# southern valley gives more than the line valley_city can carry.
from: 2030-04-15T00:00:00Z
to: 2030-04-16T00:00:00Z
step: PT15M
processes: [rr, mfrr, bm]
areas:
  north: {}
  centre: {}
  south: {}
borders:
  north-centre: {from: north, to: centre}
  centre-south: {from: centre, to: south}
  north-south: {from: north, to: south}
