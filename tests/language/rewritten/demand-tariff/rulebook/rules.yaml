# A synthetic network tariff with a demand ratchet.
format: 1
calendar:
  periods:
    Day: {length: 1 day, key: day}
    Month: {length: 1 month, key: month}
units:
  $: {money: yes}
  kVA: {adds_over: entities}
tables:
  readings: {keys: {day: Day}, columns: {daily_peak: kVA}}
provisions:
  1:
    summary: Demand is billed in whole blocks of 100 kVA, at $9 a kVA.
    evidence: legible
    formula: |
      charge(m: Month): $ = 9 $/kVA * round_up(ratchet(m), 100 kVA)
  2:
    summary: The demand to bill is the largest on any weekday in the last twelve months.
    evidence: legible
    formula: |
      ratchet(m: Month): kVA =
        greatest of daily_peak(d) for d in Day of the 12 months up to m
        where weekday of d is not one of (Saturday, Sunday)
