# AEMO's downloads. Each is known by its headings, whatever its file is called.
format: 2
layouts:
  facilities:
    summary: The list of facilities
    table: facilities
    any_name: yes
    headings: [Facility Class]
    ignore: [Remaining capacity from embedded generator (MW), Extracted At]  # neither is a `from` date
    columns: {facility: Facility Code, participant: Participant Code}
  market_clearing_prices:
    summary: Five-minute prices, as in MarketClearingPrices-2025.csv
    table: prices
    any_name: yes
    date_order: day-first
    columns: {dispatch_interval: Dispatch Interval, energy_price: Energy Clearing Price}
  reserve_prices:
    summary: The price of contingency reserve, in the same file
    table: prices
    columns: {contingency_raise_price: Contingency Raise Clearing Price}
  facility_scada:
    summary: Five-minute energy, as in FacilityScada-2023-12.csv
    table: scada
    any_name: yes
    date_order: day-first
    unlisted: skip  # the list is of today's facilities, so it lacks those that have closed
    columns: {facility: Facility Code, dispatch_interval: Dispatch Interval, scada_mwh: Average MWh}
  market_schedule:
    summary: The market schedule. We have these headings at second hand, and have seen no such file.
    table: schedules
    any_name: yes
    date_order: day-first
    unlisted: skip
    columns:
      facility: Facility Code
      dispatch_interval: Dispatch Interval
      contingency_raise_mw: Contingency Raise Schedule
  reference_trading_prices:
    summary: Published half-hourly prices, as in ReferenceTradingPrice-2025.csv
    table: statement
    date_order: day-first
    columns: {interval: Trading Interval, reference_trading_price: Reference Trading Price}
