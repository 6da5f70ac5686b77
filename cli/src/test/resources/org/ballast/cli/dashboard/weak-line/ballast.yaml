# The plans put 100 MW on the link. Its rating falls to 60 MW, which the two units can meet, and then to 50 MW, which they cannot.
from: 2030-01-07T10:00:00Z
to: 2030-01-07T11:00:00Z
rules: operator
processes: [bm]
areas:
  north: {}
