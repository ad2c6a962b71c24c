format: 2
provisions:
  ASSA:
    summary: A participant's settlement amount for Ancillary Services in a month.
    evidence: supplied
    formula: |
      ASSA(p: Participant, m: Month): $ = supplied

  BSA:
    summary: A participant's settlement amount for Balancing, given for each interval or as each month's total.
    evidence: supplied
    formula: |
      BSA(p: Participant, t: Interval): $ = supplied

      monthly_BSA(p: Participant, m: Month): $ = sum of BSA(p, t) for t in Interval of m

  Business Day:
    summary: A weekday that is not a public holiday in Western Australia.
    evidence: reconstructed
    assumes: The glossary is not in the instruments; this is from general knowledge of the Rules.
    calendar: yes

  COCSA:
    summary: A participant's settlement amount for commitment and outage compensation in a month.
    evidence: supplied
    formula: |
      COCSA(p: Participant, m: Month): $ = supplied

  Capacity Cost Refund: {evidence: legible, summary: The refund under 4.26.3.}

  Capacity Year:
    summary: Runs for a year from 08:00 on 1 October.
    evidence: reconstructed
    assumes: The glossary is not in the instruments; this is from general knowledge of the Rules.
    calendar: yes

  Consumption:
    summary: What a load or programme consumed, from its Associated Loads' meters or else its own.
    evidence: reconstructed
    assumes: >
      The Demand Side Programme Load is not defined in our copy. One measure serves every version,
      so that the same facts can be settled under each.
    formula: |
      consumption(f: Facility, t: Interval): MWh
        where is_registered(f, t)
          and class(f, t) is one of (curtailable_load, demand_side_programme) =
        if any load in Facility where programme(load, t) is f and is_registered(load, t)
        then -(sum of metered_mwh(load, t)
               for load in Facility where programme(load, t) is f and is_registered(load, t))
        else -metered_mwh(f, t)

  Credit Limit:
    summary: The amount set under 2.37.4 for a participant, or under 2.37.6 for an operator.
    evidence: legible

  Credit Support:
    summary: A guarantee or deposit that the IMO holds for a participant or an operator.
    evidence: legible
    adds_over: [support]
    formula: |
      is_current(s: Support, d: Day): yes/no =
        effective(s) <= date of d and (expires(s) is not given or date of d < expires(s))

      cover(s: Support, d: Day): $ where is_current(s, d) =
        if impaired(s) is given and impaired(s) <= date of d then amount_left(s) else support_amount(s)

      is_for_operator(s: Support): yes/no =
        supported_participant(s) is not given and supported_operator(s) is given

  Curtailable Load:
    summary: A load that can be told to consume less.
    evidence: supplied

  Demand Side Programme:
    summary: A facility that provides capacity by consuming less when it is told to.
    evidence: reconstructed
    assumes: >
      The definition is lost. A Curtailable Load and a programme count alike under either name, so that
      the same facts can be settled under every version.
    formula: |
      is_programme(f: Facility, t: Interval): yes/no =
        is_registered(f, t) and class(f, t) is one of (curtailable_load, demand_side_programme)

      is_programme_during(f: Facility, m: Month): yes/no =
        any t in Interval of m where is_programme(f, t)

  Marginal Cost Administered Price:
    summary: MCAP, the market price for an interval. You give it as mcap.
    evidence: supplied

  Maximum Participant Generation Refund:
    summary: The most that a participant refunds for its generators in a Capacity Year, from the Refund Table.
    evidence: supplied
    adds_over: [participant]
    formula: |
      maximum_participant_generation_refund(p: Participant, m: Month): $ = supplied

  Monthly Availability Payment:
    summary: The most that an operator pays in a month for a contracted facility's capacity.
    evidence: legible

  Net STEM Shortfall:
    summary: The capacity that a participant's generators did not make available to the market.
    evidence: supplied
    formula: |
      net_stem_shortfall(p: Participant, t: Interval): MW = supplied

  Network Control Service Certification: {evidence: legible, summary: The certification that 5.3.2 describes.}

  Network Control Service Contract:
    summary: A participant's contract with the IMO to give network control.
    evidence: legible

  Peak Trading Interval:
    summary: An interval that starts from 08:00 to 21:30, on any day.
    evidence: reconstructed
    assumes: The glossary is not in the instruments; these hours are from general knowledge of the Rules.
    calendar: yes
    formula: |
      is_peak(t: Interval): yes/no = time of t >= 08:00 and time of t <= 21:30

  Prudential Obligations:
    summary: A participant's or operator's duties under 2.37 to 2.43.
    evidence: legible

  RCSA:
    summary: A participant's settlement amount for capacity in a month.
    evidence: supplied
    formula: |
      RCSA(p: Participant, m: Month): $ = supplied

  RSA:
    summary: A participant's settlement amount for reconciliation in a month.
    evidence: supplied
    formula: |
      RSA(p: Participant, m: Month): $ = supplied

  Refund Table: {evidence: supplied, summary: "Sets each interval's refund rate, and the cap for generators."}

  Relevant Demand:
    summary: A load's or programme's usual demand, set under 4.26.2C and later 4.26.2CA.
    evidence: supplied

  Trading Day:
    summary: Runs for 24 hours from 08:00.
    evidence: reconstructed
    assumes: The glossary is not in the instruments; this is from general knowledge of the Rules.
    calendar: yes

  Trading Interval:
    summary: Half an hour of Western Standard Time, named by its start.
    evidence: reconstructed
    assumes: The glossary is not in the instruments; this is from general knowledge of the Rules.
    calendar: yes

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
