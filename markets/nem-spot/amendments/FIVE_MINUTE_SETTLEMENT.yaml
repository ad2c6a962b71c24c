format: 2
id: FIVE_MINUTE_SETTLEMENT  # our own name for the instrument
title: Five-minute settlement
made: 2017-11-28
commences: 2021-10-01 00:00
provisions:
  Spot price:
    action: replace
    summary: Each five minutes is settled at its own dispatch price.
    evidence: reconstructed
    assumes: >
      It was not read in the Rules, but inferred from AEMO's published prices, as was the rounding of a half away
      from zero. It is taken to commence at midnight; we have no published prices for that day.
    formula: |
      spot_price(r: Region, d: Interval): $/MWh = round(dispatch_price(r, d), 0.01 $/MWh)
  Half-hour price:
    action: repeal
    summary: A half hour no longer has a price at which energy is settled.
    evidence: reconstructed
    assumes: It was not read in the Rules. AEMO's TRADINGPRICE table has only five-minute prices from then on.
