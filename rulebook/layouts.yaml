# Files as the market operator publishes them. A layout applies to a file that has all its headings,
# and gives only the columns that the file does not have under their own names.
format: 2
layouts:
  pre_balancing_prices:
    summary: MCAP, by calendar date, hour and half hour
    table: intervals
    columns:
      trading_interval: {date: Delivery Date, hour: Delivery Hour, number: Delivery Interval}
      mcap: MCAP Price Per MWh
  numbered_intervals:
    summary: The date on which the Trading Day starts, and the interval's number in it, from 1
    columns:
      trading_interval: {day: Trading Date, number: Interval Number}
  facility_scada:
    summary: Energy sent out by each facility
    table: meter
    columns:
      facility: Facility Code
      metered_mwh: Energy Generated (MWh)
  nem12:
    summary: Interval meter data, under the headings that the NEM12 reader gives it
    table: meter
    columns:
      facility: NEM12 meter
      trading_interval: NEM12 start
      metered_mwh: NEM12 net MWh
