# Synthetic. The receipts beside this folder hold its hash, so it must never change.
format: 1
calendar:
  periods:
    Day: {length: 1 day, key: day}
units:
  $: {money: yes}
entities:
  Stall: {key: stall, listed_in: [sales.stall]}
tables:
  sales:
    keys: {stall: Stall, day: Day}
    columns: {takings: $}
provisions:
  1:
    summary: The levy is a third of the takings.
    evidence: legible
    formula: |
      levy(s: Stall, d: Day): $ = takings(s, d) / 3
