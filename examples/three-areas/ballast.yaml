# One made-up day in three made-up areas: a north of hydro and wind, a thermal centre and a sunny south.
# The wind drops early in the north, clouds clear over the south at noon, and centre_ccgt_1 trips at 17:38.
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
