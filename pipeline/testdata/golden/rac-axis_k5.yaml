rotation:
  a: [b, c, d, e]
  b: [e, c, d, a]
  c: [e, d, a, b]
  d: [e, a, b, c]
  e: [a, d, c, b]
crossings:
  - [[a, c], [b, d]]
outer: [a, b, e]
