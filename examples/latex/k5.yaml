name: k5
rotation:
  a: [b, c, d, e]
  b: [e, c, d, a]
  c: [e, d, a, b]
  d: [e, a, b, c]
  e: [a, d, c, b]
crossings:
  - [[a, c], [b, d]]
outer: [a, b, e]
labels: {a: "$v_1$", b: "$v_2$", c: "$v_3$", d: "$v_4$", e: "$v_5$"}
