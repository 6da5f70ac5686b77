# RR buys from gas, which then trips. An outside bid moves flex. At 12:00 only slow can meet the need, and at 12:45 nothing can.
from: 2030-01-07T10:00:00Z
to: 2030-01-07T13:00:00Z
rules: operator
areas:
  north: {}
settlement:
  non_delivery_price: 10
