# A synthetic spot market with an administered price.
format: 1
calendar:
  day_starts: 04:00
  periods:
    Interval: {length: 5 minutes, key: interval}
    HalfHour: {length: 30 minutes, key: half_hour}
    Day: {length: 1 day, key: day}
units:
  $: {money: yes}
  MWh: {}
tables:
  prices: {keys: {interval: Interval}, columns: {spot: $/MWh}}
  five_minute_meter: {keys: {interval: Interval}, columns: {energy_5: MWh}}
  half_hour_meter: {keys: {half_hour: HalfHour}, columns: {energy_30: MWh}}
provisions:
  1:
    summary: A running total is kept of the last week's spot prices.
    evidence: legible
    formula: |
      cumulative(t: Interval): $/MWh = sum of spot(k) for k in Interval of the 7 days before t
  2:
    summary: If that total has gone over its limit today, the price stays between -600 and 600.
    evidence: legible
    formula: |
      price(t: Interval): $/MWh =
        let is_administered = any k in Interval of Day of t where k <= t and cumulative(k) > 1490200 $/MWh;
        if is_administered then greatest of (-600 $/MWh, least of (spot(t), 600 $/MWh)) else spot(t)
  3:
    summary: A day's settlement is the total of its half hours.
    evidence: legible
    formula: |
      settled(d: Day): $ = sum of half_hour_amount(x) for x in HalfHour of d
  3.1:
    summary: A half hour's energy is paid its average price.
    evidence: legible
    formula: |
      half_hour_amount(x: HalfHour): $ = energy_30(x) * (average of price(t) for t in Interval of x)
