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

  Demand Side Programme:
    summary: A facility that provides capacity by consuming less when it is told to.
    evidence: reconstructed
    assumes: >
      The definition is lost. A Curtailable Load and a programme count alike under either name, so that
      the same facts can be settled under every version.
    formula: |
      is_programme(f: Facility, t: Interval): yes/no =
        is_registered(f, t) and class(f, t) is one of (curtailable_load, demand_side_programme)

      is_programme_during(f: Facility, m: Month): yes/no = any t in Interval of m where is_programme(f, t)

  Trading Month:
    summary: >
      Runs from 08:00 on the 1st. A monthly formula takes a facility's standing data, and its owner, from
      the first interval of the month in which it is registered.
    evidence: reconstructed
    assumes: The glossary is not in the instruments, and they do not say what a change within a month does.
    calendar: yes
    formula: |
      first_interval(f: Facility, m: Month): Interval where is_registered_during(f, m) =
        if is_registered(f, m) then Interval of start of m
        else least of t for t in Interval of m where is_registered(f, t)

      is_registered_during(f: Facility, m: Month): yes/no =
        is_registered(f, m) or (any t in Interval of m where is_registered(f, t))

      holder(f: Facility, m: Month): Participant where is_registered_during(f, m) =
        participant(f, first_interval(f, m))

  Maximum Participant Generation Refund:
    summary: The most that a participant refunds for its generators in a Capacity Year, from the Refund Table.
    evidence: supplied
    adds_over: [participant]
    formula: |
      maximum_participant_generation_refund(p: Participant, m: Month): $ = supplied

  Net STEM Shortfall:
    summary: The capacity that a participant's generators did not make available to the market.
    evidence: supplied
    formula: |
      net_stem_shortfall(p: Participant, t: Interval): MW = supplied

  RCSA:
    summary: A participant's settlement amount for capacity in a month.
    evidence: supplied
    formula: |
      RCSA(p: Participant, m: Month): $ = supplied

  ASSA:
    summary: A participant's settlement amount for Ancillary Services in a month.
    evidence: supplied
    formula: |
      ASSA(p: Participant, m: Month): $ = supplied

  COCSA:
    summary: A participant's settlement amount for commitment and outage compensation in a month.
    evidence: supplied
    formula: |
      COCSA(p: Participant, m: Month): $ = supplied

  RSA:
    summary: A participant's settlement amount for reconciliation in a month.
    evidence: supplied
    formula: |
      RSA(p: Participant, m: Month): $ = supplied

  BSA:
    summary: A participant's settlement amount for Balancing, given for each interval or as each month's total.
    evidence: supplied
    formula: |
      BSA(p: Participant, t: Interval): $ = supplied

      monthly_BSA(p: Participant, m: Month): $ = sum of BSA(p, t) for t in Interval of m
