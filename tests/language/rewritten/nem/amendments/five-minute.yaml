format: 1
id: FIVE_MINUTE
made: 2017-11-28
commences: 2021-10-01 00:00
provisions:
  3.1:
    action: replace
    summary: Energy is metered and priced interval by interval.
    evidence: legible
    formula: |
      half_hour_amount(x: HalfHour): $ = sum of price(t) * energy_5(t) for t in Interval of x
