# The glossary is not in the instruments, so this calendar is reconstructed.
format: 2
calendar:
  utc_offset: +08:00  # Western Standard Time all year; the market ignored daylight saving
  day_starts: 08:00
  date_order: day-first
  periods:
    Interval: {length: 30 minutes, key: interval, label: Trading Interval}
    Day: {length: 1 day, key: day, label: Trading Day}
    Month: {length: 1 month, key: month, label: Trading Month}
    CapacityYear: {length: 1 year, starts: october, key: capacity_year, label: Capacity Year}
  business_days:
    country: AU
    subdivision: WA
    # Corrections to the public holidays that the `holidays` package knows, as lists of dates.
    also_holidays: []
    not_holidays: []
