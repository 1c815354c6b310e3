# forwardbuy plan --setup buying.yaml
example: true  # The bundled fuel prices. For your own, write `prices: FILE`.
items: items.csv
stock:
  file: tanks.csv
  columns: {item: Material, quantity: Free to Use, unit: Base Unit}
open_orders:
  file: orders.csv
  columns: {item: Material, due: Dock Date, quantity: Still to be delivered (qty), unit: Order Unit}
  keep: {Deletion Indicator: [""]}
  skip: {Deletion Indicator: [L]}
demand:
  file: requirements.csv
  columns: {item: Material, due: Requirement Date, quantity: Requirement Quantity}
  overdue: now
