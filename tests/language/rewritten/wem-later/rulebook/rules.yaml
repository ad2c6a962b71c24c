# Synthetic capacity and balancing rules.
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
provisions:
  1:
    summary: An interval is a peak if it is among its day's top three, on one of the season's top four days.
    evidence: legible
    formula: |
      is_peak(t: Interval): yes/no =
        (rank of Day of t by highest day_peak(d) for d in Day of Season of t) <= 4
        and (rank of t by highest demand(k) for k in Interval of Day of t) <= 3
      day_peak(d: Day): MW = greatest of demand(t) for t in Interval of d
  2:
    summary: A load contributes its median demand over the peaks.
    evidence: legible
    formula: |
      contribution(l: Load, s: Season): MW =
        median of consumed(l, t) / 0.5 h for t in Interval of s where is_peak(t)
  3:
    summary: A month's block is the four hours within it that have the most demand.
    evidence: legible
    formula: |
      in_block(t: Interval): yes/no =
        let last = block_end(Month of t);
        t <= last and end of last - start of t <= 4 h
      block_end(m: Month): Interval =
        least of t for t in Interval of m where end of t - start of m >= 4 h with the highest block(t)
      block(t: Interval): MW = sum of demand(k) for k in Interval of the 4 hours up to t
  4:
    summary: A load's relevant demand is its median demand over the season's blocks.
    evidence: legible
    formula: |
      relevant_demand(l: Load, s: Season): MW =
        median of consumed(l, t) / 0.5 h for t in Interval of s where in_block(t)
  5:
    summary: The cost of reserve is cut into slices of output, and those that reach a slice split its cost.
    evidence: legible
    formula: |
      runway_charge(g: Generator, t: Interval): $ =
        let reached = sum of slice_each(k, t) for k in Generator where sent_out(k, t) <= sent_out(g, t);
        reserve_cost(t) * reached / (greatest of sent_out(k, t) for k in Generator)
      slice_each(g: Generator, t: Interval): MWh =
        let own = sent_out(g, t);
        let next_below = greatest of (if sent_out(k, t) < own then sent_out(k, t) else 0) for k in Generator;
        let reaching = count of k in Generator where sent_out(k, t) >= own;
        let level = count of k in Generator where sent_out(k, t) is own;
        (own - next_below) / reaching / level
  6:
    summary: A generator run past its tolerance above merit is made whole for each dearer offer that it used.
    evidence: legible
    formula: |
      constrained_on(g: Generator, t: Interval): $ =
        if sent_out(g, t) - in_merit(g, t) < tolerance(g, t) then 0
        else sum of filled(g, p, t) * (offer_price(g, t, p) - balancing_price(t))
          for p in Pair where is_offered(g, t, p) and offer_price(g, t, p) > balancing_price(t)
      in_merit(g: Generator, t: Interval): MWh =
        sum of offer_energy(g, t, p) for p in Pair
        where is_offered(g, t, p) and offer_price(g, t, p) <= balancing_price(t)
      filled(g: Generator, p: Pair, t: Interval): MWh where is_offered(g, t, p) =
        share of p when filling sent_out(g, t) from offer_energy(g, t, q)
        by lowest offer_price(g, t, q) for q in Pair where is_offered(g, t, q)
