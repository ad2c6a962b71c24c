format: 2
about:
  title: The spot price in Australia's National Electricity Market

calendar:
  utc_offset: +10:00
  day_starts: 00:00  # AEMO's monthly files run from midnight, though the market's trading day starts at 04:00
  date_order: day-first
  periods:
    Interval: {length: 5 minutes, key: interval, label: five-minute interval}
    HalfHour: {length: 30 minutes, key: half_hour, label: half hour}
    Day: {length: 1 day, key: day, label: day}
    Month: {length: 1 month, key: month, label: month}

units:
  $: {money: yes}
  MW: {adds_over: entities}
  MWh: {means: MW*h}

entities:
  Region: {key: region, listed_in: [dispatch_prices.region]}

tables:
  dispatch_prices:
    summary: Each region's price in each five minutes, from the run that sets prices.
    keys: {region: Region, interval: Interval}
    columns:
      dispatch_price: {type: $/MWh, summary: The regional reference price, usual: [-1000, 25000]}

# AEMO's times end their interval. Ours start it, so its 00:05 is our 00:00.
layouts:
  dispatch_prices:
    summary: The DISPATCHPRICE table
    table: dispatch_prices
    any_name: yes
    columns: {region: REGIONID, interval: SETTLEMENTDATE, dispatch_price: RRP}
    times: end
    keep: {INTERVENTION: 0}
  half_hour_prices:
    summary: The TRADINGPRICE table, before October 2021
    table: statement
    headings: [PERIODID]
    columns: {region: REGIONID, half_hour: SETTLEMENTDATE, half_hour_price: RRP}
    times: end
  spot_prices:
    summary: The TRADINGPRICE table. Before October 2021, a line checks the last five minutes of its half hour.
    table: statement
    headings: [PERIODID]
    columns: {region: REGIONID, interval: SETTLEMENTDATE, spot_price: RRP}
    times: end

provisions:
  Half-hour price:
    summary: A half hour's price is the average of its six dispatch prices.
    evidence: reconstructed
    assumes: >
      It was not read in the Rules, but inferred from AEMO's published prices, as was the rounding of a half away
      from zero.
    formula: |
      half_hour_price(r: Region, t: HalfHour): $/MWh =
        round((average of dispatch_price(r, d) for d in Interval of t), 0.01 $/MWh)

  Spot price:
    summary: Energy in any five minutes is settled at the price of its half hour.
    evidence: reconstructed
    assumes: It was not read in the Rules, but inferred from AEMO's published prices.
    formula: |
      spot_price(r: Region, d: Interval): $/MWh = half_hour_price(r, HalfHour of d)

titles:
  half_hour_price: Half-hour price
  spot_price: Spot price
  dispatch_price: Dispatch price
