---
name: shop
rotation:
  db: [api]
  api: [web, db]
  web: [api, form]
  form: [web, bill]
  bill: [form]
crossings: []
labels:
  db: "orders\n2 rows"
  form: "name street\ntown"
  bill: "sum α €"
positions:
  db: [293.51, 174.04]
  api: [194.9, 189.74]
  web: [59.5, 189.74]
  form: [59.5, 95.57]
  bill: [59.5, 28.0]
