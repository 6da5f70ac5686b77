# A town that takes 20 MW more than was planned, day after day, and a gas plant that covers it at 90.
# python/provider.py joins with a cheaper battery.
from: 2030-01-07T10:00:00Z
to: 2030-01-17T00:00:00Z
processes: [mfrr, bm]
areas:
  north: {}
mfrr:
  direct:
    threshold: 2
