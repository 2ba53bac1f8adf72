---
name: k5
rotation:
  "010": [b, "no", d, e]
  b: [e, "no", d, "010"]
  "no": [e, d, "010", b]
  d: [e, "010", b, "no"]
  e: ["010", d, "no", b]
crossings:
  - [["010", "no"], [b, d]]
outer: ["010", b, e]
labels:
  b: "$v_1$"
  d: "R&D 100%"
positions:
  "010": [5, 6]
  b: [0, 6]
  "no": [2, 3]
  d: [3, 3]
  e: [3, 0]
