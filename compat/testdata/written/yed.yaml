---
rotation:
  a: [b]
  b: [a]
crossings: []
labels:
  a: "Start"
  b: "End"
positions:
  a: [40.0, 20.0]
  b: [165.87, 20.0]
