format: 1
calendar:
  day_starts: 08:00
  periods:
    Interval: {length: 30 minutes, key: interval}
    Day: {length: 1 day, key: day}
    Month: {length: 1 month, key: month}
    Season: {length: 4 months, starts: december, key: season}
units:
  $: {money: yes}
  MW: {adds_over: entities}
  MWh: {means: MW*h}
entities:
  Generator: {key: generator, listed_in: [generators.generator]}
  Load: {key: load, listed_in: [loads.load]}
  Pair: {key: pair, listed_in: [offers.pair]}
tables:
  generators: {keys: {generator: Generator, interval: Interval}, columns: {sent_out: MWh, tolerance: MWh}}
  loads: {keys: {load: Load, interval: Interval}, columns: {consumed: MWh}}
  market: {keys: {interval: Interval}, columns: {balancing_price: $/MWh, reserve_cost: $}}
  system: {keys: {interval: Interval}, columns: {demand: MW}}
  offers:
    keys: {generator: Generator, interval: Interval, pair: Pair}
    row_exists: is_offered
    columns: {offer_price: $/MWh, offer_energy: MWh}
