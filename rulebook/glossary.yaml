format: 1
provisions:
  Peak Trading Interval:
    summary: An interval that starts from 08:00 to 21:30, on any day.
    evidence: reconstructed
    assumes: The glossary is not in the instruments; these hours are from general knowledge of the Rules.
    calendar: yes
    formula: |
      is_peak(t: Interval): yes/no = time of t >= 08:00 and time of t <= 21:30

  Consumption:
    summary: What a load or programme consumed, from its Associated Loads' meters or else its own.
    evidence: reconstructed
    assumes: >
      The Demand Side Programme Load is not defined in our copy. One measure serves every version,
      so that the same facts can be settled under each.
    formula: |
      consumption(f: Facility, t: Interval): MWh
        where is_registered(f, t) and class(f, t) is one of (curtailable_load, demand_side_programme) =
        if any load in Facility where programme(load, t) is f and is_registered(load, t)
        then -(sum of metered_mwh(load, t)
               for load in Facility where programme(load, t) is f and is_registered(load, t))
        else -metered_mwh(f, t)
