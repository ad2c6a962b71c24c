format: 2
provisions:
  4.26.1A:
    summary: >
      A facility refunds each interval's deficit at the Refund Table's rate, until its capacity payments
      for the year are used up.
    evidence: reconstructed
    assumes: >
      The opening and most of the first limb are lost; we take it to be rate times deficit, summed over the
      month. A Non-Dispatchable Load has no refund unless the facts give it Capacity Credits.
    formula: |
      deficit_refund(f: Facility, m: Month): $
        where any t in Interval of m where can_hold_credits(f, t) =
        least of (
          sum of refund_rate(t) * capacity_deficit(f, t) for t in Interval of m
          where can_hold_credits(f, t),
          deficit_refund_cap(f, m)
        )

      can_hold_credits(f: Facility, t: Interval): yes/no =
        is_registered(f, t)
        and (class(f, t) is not non_dispatchable_load
             or (capacity_credits_mw(f, t) is given and capacity_credits_mw(f, t) > 0))

  4.26.1A(a)(ii):
    summary: The deficit is all of a facility's Capacity Credits under iv to vi. Otherwise you supply it.
    evidence: reconstructed
    assumes: The items before iv are lost, as is this number. The items are alternatives.
    formula: |
      capacity_deficit(f: Facility, t: Interval): MW where can_hold_credits(f, t) =
        if is_not_commissioned(f, t) or is_late_and_testing(f, t) or is_late_and_untested(f, t)
        then capacity_credits_mw(f, t)
        else supplied

  4.26.1A(a)(iv):
    summary: An Intermittent Facility that is deemed not to be commissioned.
    evidence: legible
    formula: |
      is_not_commissioned(f: Facility, t: Interval): yes/no = deemed_not_commissioned(f, t)

  4.26.1A(a)(v):
    summary: >
      A new generating system that is still under its Commissioning Test when its capacity is due: on
      30 November of Year 3 for cycles to 2009, and on 1 October for later ones.
    evidence: legible
    assumes: Year 1 is the year that names the Reserve Capacity Cycle.
    formula: |
      is_late_and_testing(f: Facility, t: Interval): yes/no =
        is_new_and_due(f, t) and commissioning_test(f, t) is under_way

      is_new_and_due(f: Facility, t: Interval): yes/no =
        new_generating_system(f, t) and start of t >= start of (
          if reserve_capacity_cycle(f, t) <= 2009
          then date(reserve_capacity_cycle(f, t) + 2, 11, 30)
          else date(reserve_capacity_cycle(f, t) + 2, 10, 1)
        )

  4.26.1A(a)(vi):
    summary: A new generating system that has not begun its Commissioning Test by the same date.
    evidence: legible
    formula: |
      is_late_and_untested(f: Facility, t: Interval): yes/no =
        is_new_and_due(f, t) and commissioning_test(f, t) is not_begun

  4.26.1A(b):
    summary: The cap is the year's capacity payments, less what this clause has already taken back.
    evidence: legible
    adds_over: [facility]
    formula: |
      deficit_refund_cap(f: Facility, m: Month): $
        where any t in Interval of m where can_hold_credits(f, t) =
        annual_capacity_payments(f, first_interval(f, m))
        - (sum of deficit_refund(f, k) for k in Month before m in the same CapacityYear
           where deficit_refund(f, k) exists)

  4.26.1B:
    summary: A participant's refunds under 4.26.1A for its generators, added up.
    evidence: reconstructed
    assumes: The end of the clause is lost; we take the sum to run over generation systems only.
    formula: |
      generation_deficit_refund(p: Participant, m: Month): $ =
        sum of deficit_refund(f, m) for f in Facility
        where counts_as_generator(f, m) and holder(f, m) is p

      counts_as_generator(f: Facility, m: Month): yes/no =
        is_registered_during(f, m)
        and class(f, first_interval(f, m)) is one of (scheduled_generator, non_scheduled_generator)

  4.26.2C: {evidence: supplied, summary: How a Curtailable Load's Relevant Demand is set.}

  4.26.2D:
    summary: A load's Capacity Shortfall is zero with no instruction. With one, you supply it.
    evidence: supplied
    assumes: Only a struck-out scrap of this wording survives, and RC_2009_29 changed it too.
    formula: |
      capacity_shortfall(f: Facility, t: Interval): MW where is_programme(f, t) =
        if is_instructed(f, t) then supplied else 0

  4.26.3:
    summary: >
      A participant with Capacity Credits for a generator refunds its deficits and its Net STEM Shortfall, up
      to a yearly cap.
    evidence: reconstructed
    assumes: >
      We have it only as RC_2010_29 prints it, without the underlining. We take the older wording to differ
      only in the names of the refunds.
    formula: |
      generation_refund(p: Participant, m: Month): $ where holds_generation_credits(p, m) =
        least of (
          generation_refund_cap(p, m), generation_deficit_refund(p, m) + net_stem_refund(p, m)
        )

      holds_generation_credits(p: Participant, m: Month): yes/no =
        any f in Facility
        where counts_as_generator(f, m) and holder(f, m) is p
          and capacity_credits_mw(f, first_interval(f, m)) > 0

  4.26.3(a):
    summary: The cap is the Refund Table's maximum, less what this clause has already taken back that year.
    evidence: legible
    adds_over: [participant]
    formula: |
      generation_refund_cap(p: Participant, m: Month): $ where holds_generation_credits(p, m) =
        maximum_participant_generation_refund(p, m)
        - (sum of generation_refund(p, k) for k in Month before m in the same CapacityYear
           where generation_refund(p, k) exists)

  4.26.3(b):
    summary: The month's Net STEM Refund is each interval's rate times its shortfall, added up.
    evidence: legible
    formula: |
      net_stem_refund(p: Participant, m: Month): $ where holds_generation_credits(p, m) =
        sum of refund_rate(t) * net_stem_shortfall(p, t) for t in Interval of m

  4.26.3A:
    summary: A Curtailable Load or programme refunds what it failed to deliver, up to a yearly cap.
    evidence: legible
    formula: |
      programme_refund(f: Facility, m: Month): $ where is_programme_during(f, m) =
        least of (programme_refund_cap(f, m), uncapped_programme_refund(f, m))

  4.26.3A(a):
    summary: >
      The cap is a year's worth of the facility's Capacity Credits, less all that its participant has
      already refunded under this clause that year.
    evidence: reconstructed
    assumes: The mark-up is unclear; we take the earlier refunds to be the participant's, not the facility's.
    adds_over: []
    formula: |
      programme_refund_cap(f: Facility, m: Month): $ where is_programme_during(f, m) =
        12 * monthly_reserve_capacity_price(m) * capacity_credits_mw(f, first_interval(f, m))
        - (sum of programme_refund(g, k)
           for k in Month before m in the same CapacityYear and g in Facility
           where if is_registered_during(g, k)
                 then holder(g, k) is holder(f, m) and programme_refund(g, k) exists
                 # A refund that is supplied for a month before g's first row.
                 else is_registered_during(g, m) and holder(g, m) is holder(f, m)
                   and programme_refund(g, k) exists)

  4.26.3A(b):
    summary: Before the cap, the refund is that for each interval's shortfall.
    evidence: reconstructed
    assumes: The underlining is lost; we take the second term of the sum to come with RC_2010_29.
    formula: |
      uncapped_programme_refund(f: Facility, m: Month): $ where is_programme_during(f, m) =
        sum of shortfall_refund(f, t) for t in Interval of m where is_programme(f, t)

  4.26.3A(b)(i):
    summary: A shortfall costs a year's price for each MW, spread over the hours of certified availability.
    evidence: legible
    formula: |
      shortfall_refund(f: Facility, t: Interval): $ where is_programme(f, t) =
        if capacity_shortfall(f, t) is 0 then 0
        else 12 * monthly_reserve_capacity_price(Month of t) * capacity_shortfall(f, t) * 0.5 h
             / available_hours(f, t)
