# Synthetic. The receipts beside this folder hold its hash, so it must never change.
format: 1
calendar:
  periods:
    Day: {length: 1 day, key: day}
    Month: {length: 1 month, key: month}
units:
  $: {money: yes}
entities:
  Stall: {key: stall, listed_in: [sales.stall]}
tables:
  sales:
    keys: {stall: Stall, day: Day}
    row_exists: sold
    columns: {takings: $}
provisions:
  1:
    summary: The levy is a third of the month's takings.
    evidence: legible
    formula: |
      levy(s: Stall, m: Month): $ = sum of takings(s, d) / 3 for d in Day of m where sold(s, d)
