format: 1
provisions:
  9.3.4:
    summary: A generator's or load's net metered energy, adjusted to the Reference Node.
    evidence: legible
    formula: |
      metered_schedule(f: Facility, t: Interval): MWh
        where is_registered(f, t) and class(f, t) is not demand_side_programme =
        metered_mwh(f, t) * loss_factor(f, t)
