format: 1
id: RC_2010_29
title: Replaces Curtailable Loads with Demand Side Programmes
made: 2011-06-17
commences: 2011-10-01 08:00

provisions:
  6.17.6(a):
    action: reword
    summary: Drops the mention of instructions under (c) or (d), to which we gave no effect.
    evidence: reconstructed
    assumes: The whole limb is struck out and its replacement is lost; we take only those words to go.

  6.17.6(d)(i):
    action: replace
    summary: >
      The quantity is the measured fall below Relevant Demand, never negative, and no more than the
      Capacity Credits or the instruction.
    evidence: reconstructed
    assumes: Only the third limb survives. The first two are inferred from context.
    formula: |
      curtailment_quantity(f: Facility, t: Interval): MWh where is_curtailed(f, t) =
        least of (
          capacity_credits_mw(f, t) * 0.5 h,
          instructed_mwh(f, t) - ncs_mwh(f, t),
          greatest of (0, relevant_demand_mw(f, t) * 0.5 h - consumption(f, t))
        )

  6.17.6(d)(ii):
    action: replace
    summary: The programme's peak or off-peak price for a decrease.
    evidence: reconstructed
    assumes: The new wording is cut off; we take it that the same decrease price serves.
    formula: |
      curtailment_price(f: Facility, t: Interval): $/MWh where is_curtailed(f, t) =
        if is_peak(t) then decrease_price_peak(f, t) else decrease_price_offpeak(f, t)

  9.3.4:
    action: replace
    summary: A generator's or load's net metered energy at the Reference Node. A Curtailable Load has none.
    evidence: reconstructed
    assumes: The start of the list of facilities is lost; we take it that Curtailable Loads leave it.
    formula: |
      metered_schedule(f: Facility, t: Interval): MWh
        where is_registered(f, t) and class(f, t) is not one of (demand_side_programme, curtailable_load) =
        metered_mwh(f, t) * loss_factor(f, t)

  4.26.1A(a)(ii):
    action: replace
    summary: >
      A programme's deficit comes from vii. Another facility's is all of its Capacity Credits under iv to vi,
      and otherwise you supply it.
    evidence: reconstructed
    assumes: The items before iv are lost, as is this number. The items are alternatives.
    formula: |
      capacity_deficit(f: Facility, t: Interval): MW where can_hold_credits(f, t) =
        if is_programme(f, t) then programme_deficit(f, t)
        else if is_not_commissioned(f, t) or is_late_and_testing(f, t) or is_late_and_untested(f, t)
        then capacity_credits_mw(f, t)
        else supplied

  4.26.1A(a)(vii):
    action: insert
    summary: A programme is short by whatever of its obligation its loads could not shed at all.
    evidence: legible
    formula: |
      programme_deficit(f: Facility, t: Interval): MW where is_programme(f, t) =
        greatest of (0, rcoq_mw(f, t) - greatest of (0, relevant_demand_mw(f, t) - minimum_load(f, t)))

      minimum_load(f: Facility, t: Interval): MW where is_programme(f, t) =
        sum of minimum_load_mw(load, t)
        for load in Facility where programme(load, t) is f and is_registered(load, t)

  4.26.2D:
    action: replace
    summary: >
      A programme's Capacity Shortfall is the decrease that it owed, less the decrease that it made. It is
      zero with no instruction.
    evidence: reconstructed
    assumes: Only the case with no instruction survives. The other is inferred from context.
    formula: |
      capacity_shortfall(f: Facility, t: Interval): MW where is_programme(f, t) =
        if is_instructed(f, t)
        then greatest of (
          0,
          least of (rcoq_mw(f, t), instructed_mwh(f, t) / 0.5 h)
          - greatest of (0, relevant_demand_mw(f, t) - consumption(f, t) / 0.5 h)
        )
        else 0

  4.26.2E:
    action: insert
    summary: A participant's Capacity Cost Refund is that for its generators plus those for its programmes.
    evidence: reconstructed
    assumes: >
      The opening is lost; we take it to add the two paragraphs. We take the clause to be new, since the
      glossary's pointer moves to it from 4.26.3.
    formula: |
      capacity_cost_refund(p: Participant, m: Month): $ =
        (if holds_generation_credits(p, m) then generation_refund(p, m) else 0)
        + (sum of programme_refund(f, m) for f in Facility
           where is_programme_during(f, m) and holder(f, m) is p
             and capacity_credits_mw(f, first_interval(f, m)) > 0)

  4.26.3A(a):
    action: replace
    summary: >
      The cap is a year's worth of the programme's Capacity Credits, less what it has itself already
      refunded under this clause that year.
    evidence: reconstructed
    assumes: The mark-up strikes out both the participant and the facility; we take the facility to stay.
    adds_over: [facility]
    formula: |
      programme_refund_cap(f: Facility, m: Month): $ where is_programme_during(f, m) =
        12 * monthly_reserve_capacity_price(m) * capacity_credits_mw(f, first_interval(f, m))
        - (sum of programme_refund(f, k) for k in Month before m in the same CapacityYear)

  4.26.3A(b):
    action: replace
    summary: Before the cap, the refund is that for each interval's shortfall plus that under 4.26.1A.
    evidence: reconstructed
    assumes: The second term is lost; we take it to be the refund under 4.26.1A.
    formula: |
      uncapped_programme_refund(f: Facility, m: Month): $ where is_programme_during(f, m) =
        (sum of shortfall_refund(f, t) for t in Interval of m where is_programme(f, t))
        + deficit_refund(f, m)

  9.3.7:
    action: replace
    summary: A participant's part of all that the market's loads consumed. Curtailable Loads no longer count.
    evidence: legible
    adds_over: [participant]
    formula: |
      consumption_share(p: Participant, m: Month): number =
        contributing_quantity(p, m) / total_contributing_quantity(m)

      contributing_quantity(p: Participant, m: Month): MWh =
        sum of metered_schedule(f, t)
        for f in Facility and t in Interval of m where participant(f, t) is p and is_contributing_load(f, t)

      total_contributing_quantity(m: Month): MWh = sum of contributing_quantity(p, m) for p in Participant

      is_contributing_load(f: Facility, t: Interval): yes/no where is_registered(f, t) =
        class(f, t) is one of (non_dispatchable_load, interruptible_load, dispatchable_load)

  9.13.1(load):
    action: replace
    summary: Monthly Participant Load, which no longer counts Curtailable Loads.
    evidence: reconstructed
    assumes: Its definition is lost; we take it to mirror that of generation, over the loads of 9.3.7.
    formula: |
      monthly_participant_load(p: Participant, m: Month): MWh =
        sum of abs(metered_schedule(f, t))
        for f in Facility and t in Interval of m where participant(f, t) is p and is_contributing_load(f, t)
