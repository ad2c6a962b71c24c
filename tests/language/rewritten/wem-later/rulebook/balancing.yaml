format: 1
provisions:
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
