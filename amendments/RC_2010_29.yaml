format: 2
id: RC_2010_29
title: Replaces Curtailable Loads with Demand Side Programmes
made: 2011-06-17
commences: 2011-10-01 08:00

expects:
  a programme's refund is collected:
    of: [capacity_cost_refund]
    warning: a programme's refund under 4.26.3A reaches no participant's total
    hint: 4.26.2E counts only a programme for which Capacity Credits are held
    formula: |
      programme_refund_is_collected(f: Facility, m: Month): requirement
        where is_programme_during(f, m) and capacity_credits_mw(f, first_interval(f, m)) is 0 =
        programme_refund(f, m) is 0

titles:
  deficit_refund: Facility Reserve Capacity Deficit Refund
  generation_deficit_refund: Generation Reserve Capacity Deficit Refund
  generation_refund: Generation Capacity Cost Refund
  programme_refund: Demand Side Programme Capacity Cost Refund

provisions:
  2.27:
    action: illegible
    summary: Drops Curtailable Loads from a list in some later clause.
    evidence: reconstructed
    assumes: Three words survive after 2.27.1, with no number; we place them in this section.

  2.27.1:
    action: replace
    summary: >
      Network Operators give the IMO a Loss Factor by 1 June every year for each generator, and for each load
      other than a Curtailable Load.
    evidence: reconstructed
    assumes: >
      The list breaks off after (d); we take Curtailable Loads to leave it and Dispatchable Loads to stay.
    formula: |
      loss_factor_is_provided(f: Facility, m: Month): requirement
        where date of m is date(year of m, 6, 1) and is_registered(f, m)
          and class(f, m) is not one of (demand_side_programme, curtailable_load) =
        loss_factor_provided(f, m) no later than date of m

  2.29.5B:
    action: insert
    summary: What a customer gives the IMO when it applies to put a load in a programme.
    evidence: reconstructed
    assumes: The number and opening are lost; other clauses cite it by this number.

  2.29.5C:
    action: insert
    summary: The IMO confirms within a Business Day that it has an application under 2.29.5B.
    evidence: legible
    assumes: Its second sentence is cut off, and is not encoded.
    formula: |
      application_is_acknowledged(load: Facility, d: Day): requirement
        where applies_to_associate(load, d) =
        application_acknowledged(load, d) no later than 1 business day after date of d

  2.29.5D:
    action: insert
    summary: The IMO decides an application under 2.29.5B and tells the applicant.
    evidence: reconstructed
    assumes: Only references to it survive, so its deadline is not encoded.

  2.29.5F(b):
    action: insert
    summary: The IMO passes a load's single line diagram to System Management within a Business Day.
    evidence: reconstructed
    assumes: The number and opening are lost. We count the day from the IMO's notice that it accepts.
    formula: |
      diagram_is_forwarded(load: Facility, d: Day): requirement
        where applies_to_associate(load, d) and application_accepted(load, d)
          and has_diagram(load, d) =
        diagram_forwarded(load, d) no later than 1 business day after application_decided(load, d)

  2.29.5G:
    action: insert
    summary: An accepted load becomes an Associated Load for an Association Period that runs from (a) to (b).
    evidence: legible
    assumes: >
      The opening is cut off at what the IMO must do, and the glossary shows that it defines both terms. We
      take the duty to be to associate the load for that period.
    formula: |
      association_period_is_right(load: Facility, d: Day): requirement
        where applies_to_associate(load, d) and application_accepted(load, d) =
        associated_from(load, d) is association_start(load, d)
        and associated_to(load, d) is association_end(load, d)

  2.29.5G(a):
    action: insert
    summary: The period starts with the contract, but not before the day after the IMO gives its decision.
    evidence: legible
    formula: |
      association_start(load: Facility, d: Day): date
        where applies_to_associate(load, d) and application_accepted(load, d) =
        greatest of (contract_start(load, d), 1 day after application_decided(load, d))

  2.29.5G(b):
    action: insert
    summary: Its last Trading Day is the one that starts on the contract's end date.
    evidence: legible
    formula: |
      association_end(load: Facility, d: Day): date
        where applies_to_associate(load, d) and application_accepted(load, d) =
        contract_end(load, d)

  2.29.5H:
    action: insert
    summary: A refusal to associate a load comes with reasons, and the customer may try again.
    evidence: legible
    formula: |
      refusal_to_associate_has_reasons(load: Facility, d: Day): requirement
        where applies_to_associate(load, d) and not application_accepted(load, d) =
        application_reasons_given(load, d)

  2.29.5I:
    action: insert
    summary: A customer may ask to end or shorten a load's association.
    evidence: legible

  2.29.5J:
    action: insert
    summary: The IMO confirms within a Business Day that it has an application under 2.29.5I.
    evidence: legible
    formula: |
      change_is_acknowledged(load: Facility, d: Day): requirement where applies_to_change(load, d) =
        change_acknowledged(load, d) no later than 1 business day after date of d

  2.29.5K:
    action: insert
    summary: >
      The IMO gives its decision on such a change in two Business Days. It may refuse only one that would
      bite before the third.
    evidence: legible
    formula: |
      change_is_decided(load: Facility, d: Day): requirement where applies_to_change(load, d) =
        change_decided(load, d) no later than 2 business days after date of d

      timely_change_is_accepted(load: Facility, d: Day): requirement
        where applies_to_change(load, d)
          and first_day_affected(load, d) >= 3 business days after date of d =
        change_accepted(load, d)

  2.29.5L:
    action: insert
    summary: What the IMO does once it accepts a change of association.
    evidence: reconstructed
    assumes: Both of its alternatives are lost.

  2.29.5M:
    action: insert
    summary: A refusal to change an association comes with reasons.
    evidence: legible
    formula: |
      refusal_to_change_has_reasons(load: Facility, d: Day): requirement
        where applies_to_change(load, d) and not change_accepted(load, d) =
        change_reasons_given(load, d)

  2.29.8A:
    action: replace
    summary: Interruptible and Dispatchable Loads need an interval meter.
    evidence: legible
    formula: |
      load_is_metered(f: Facility, m: Month): requirement
        where any t in Interval of m where needs_interval_meter(f, t) =
        no t in Interval of m where needs_interval_meter(f, t) and not has_interval_meter(f, t)

      needs_interval_meter(f: Facility, t: Interval): yes/no =
        is_registered(f, t) and class(f, t) is one of (interruptible_load, dispatchable_load)

  2.29.8B: {action: repeal, evidence: legible, summary: Struck out.}

  2.29.9A:
    action: reword
    restates: yes
    summary: The IMO cannot register a programme that needs over four hours' notice, after 1 April 2009.
    evidence: legible

  2.29.9B: {action: repeal, evidence: legible, summary: Struck out.}
  2.29.9C: {action: repeal, evidence: legible, summary: Struck out.}
  2.30.3: {action: repeal, evidence: legible, summary: Struck out.}

  2.30.5:
    action: illegible
    summary: Changes the conditions for aggregation.
    evidence: reconstructed
    assumes: All but the opening is lost.

  2.30B.2:
    action: replace
    summary: >
      An Intermittent Load has a network agreement, is Interruptible or Non-Dispatchable, and is not
      expected to be in a programme.
    evidence: legible
    assumes: Paragraphs (a) and (b) are not in our copy, so the facts say whether they are met.
    formula: |
      intermittent_load_is_eligible(f: Facility, d: Day): requirement
        where becomes_intermittent_load(f, d) =
        meets_earlier_conditions(f, d) and has_network_agreement(f, d)
        and intermittent_class(f, d) is one of (interruptible_load, non_dispatchable_load)
        and not association_expected(f, d)

  2.30B.5:
    action: reword
    summary: A customer may seek Intermittent Load status when it or its Interruptible Load registers.
    evidence: legible

  2.33.1:
    action: reword
    summary: What an applicant gives to register as a Rule Participant.
    evidence: legible

  2.33.4(d)(ii):
    action: reprint
    summary: Shows the item unchanged.
    evidence: legible

  2.33.4(d)(iii):
    action: replace
    summary: Any Demand Side Programme gives a month's notice to de-register.
    evidence: legible
    formula: |
      deregistration_gives_a_month(f: Facility, d: Day): requirement
        where applies_to_deregister(f, d) and is_programme(f, Interval of start of d)
          and not permanently_inoperable(f, d) =
        proposed_date(f, d) >= 1 month after date of d

  4.8.3:
    action: illegible
    summary: Strikes out at least two paragraphs.
    evidence: reconstructed
    assumes: Only paragraphs (d) and (e) survive, with no clause number.

  4.8.3(d):
    action: repeal
    summary: Struck out.
    evidence: reconstructed
    assumes: The clause number is lost; we infer it from context.

  4.8.3(e):
    action: repeal
    summary: Struck out.
    evidence: reconstructed
    assumes: The clause number is lost; we infer it from context.

  4.10.1:
    action: reword
    summary: Each participant answers for what goes with its application to certify Reserve Capacity.
    evidence: legible

  4.10.1(f):
    action: illegible
    summary: Changes a minimum for availability.
    evidence: reconstructed
    assumes: A few words survive, with no number.

  4.11.4:
    action: reword
    restates: yes
    summary: >
      The certified capacity of a load or programme gets the Availability Class that fits its hours, and never
      Class 1.
    evidence: reconstructed
    assumes: >
      The strike-through covers Interruptible Loads and programmes too, which would leave only Dispatchable
      Loads. We take it that a programme merely replaces a Curtailable Load.

  4.11.4A:
    action: repeal
    summary: Struck out.
    evidence: reconstructed
    assumes: Only its number and first word survive, both struck out.

  4.18.1:
    action: illegible
    summary: Changes something before paragraph (d).
    evidence: reconstructed
    assumes: Only paragraph (d) survives, with no clause number.

  4.18.2:
    action: reword
    restates: yes
    summary: >
      An auction offer is in whole cents from zero to the maximum price, for the set quantity, and in the
      Availability Class assigned to a load or programme.
    evidence: legible

  4.25.1:
    action: reword
    summary: The IMO checks that each facility with Capacity Credits can perform.
    evidence: legible
    assumes: Our copy breaks off in (a).

  4.25.2:
    action: replace
    summary: >
      The IMO checks performance by watching a facility or by having it tested. A generator's test lasts an
      hour or more, and a programme's a Trading Interval or more.
    evidence: reconstructed
    assumes: >
      The number, most of (a) and the end of (c) are lost. We take (a) to be about generators and (b) to be
      new, and check only how long a test lasts. Watching is an alternative to a test, so we take each test in
      the facts to be one that the IMO relied on.
    formula: |
      test_is_long_enough(f: Facility, d: Day): requirement
        where is_tested(f, d) and class(f, d) is one of
          (scheduled_generator, non_scheduled_generator, curtailable_load, demand_side_programme) =
        test_hours(f, d) >= (if is_programme(f, Interval of start of d) then 0.5 h else 1 h)

  4.25.4(a):
    action: reprint
    summary: Shows the end of the paragraph.
    evidence: reconstructed
    assumes: The opening is lost. What survives has no mark-up, so we take it to be unchanged.

  4.25.4(b):
    action: reword
    restates: yes
    summary: >
      After two failed tests, a load or programme keeps Capacity Credits for the better of its two reductions.
    evidence: legible

  4.25.4E:
    action: reword
    restates: yes
    summary: >
      A Demand Side Programme that gives up Capacity Credits refunds the whole year's payments for them.
    evidence: legible

  4.25.4F:
    action: reword
    restates: yes
    summary: >
      A Demand Side Programme whose credits were reduced cannot offer Supplementary Reserve Capacity for that
      Capacity Year.
    evidence: legible

  4.25.9:
    action: reprint
    summary: Shows the clause, with mark-up only in (d).
    evidence: legible

  4.25.9(d):
    action: replace
    summary: System Management gives a load or programme under test its certified notice, or more.
    evidence: reconstructed
    assumes: >
      The strike-through covers Interruptible Loads as well as Curtailable Loads, and the underlining is lost.
      We take Interruptible Loads to stay, and the certified notice to be new.
    formula: |
      test_notice_is_enough(f: Facility, d: Day): requirement
        where is_tested(f, d)
          and class(f, d) is one of (interruptible_load, curtailable_load, demand_side_programme) =
        notice_given_hours(f, d) >= notice_required_hours(f, d)

  4.25.9(g):
    action: reprint
    summary: Shows the paragraph unchanged.
    evidence: legible

  4.25.10:
    action: replace
    summary: A facility's Dispatch Schedule follows its test, unless it is a Demand Side Programme.
    evidence: reconstructed
    assumes: >
      The underlining is lost; we take the exclusion of programmes to be new. We take a schedule to reflect a
      test if the two quantities of energy are equal.
    formula: |
      schedule_follows_test(f: Facility, d: Day): requirement
        where is_tested(f, d) and not is_programme(f, Interval of start of d) =
        test_dispatch_schedule_mwh(f, d) is test_energy_mwh(f, d)

  4.25A:
    action: reword
    summary: The section on Verification Tests of Demand Side Programmes.
    evidence: legible

  4.25A.1:
    action: replace
    summary: >
      Each programme has a Verification Test every Capacity Year, in its certified period of availability.
    evidence: reconstructed
    assumes: >
      Old and new words run together, with little mark-up. We take the yearly test to be old, and the
      certified period to be new.
    formula: |
      programme_is_verified(f: Facility, y: CapacityYear): requirement
        where any m in Month of y where is_programme_during(f, m) =
        verified(f, y) no later than verification_due(f, y) and verified(f, y) >= date of y
        and in_certified_period(f, y)

  4.25A.1(a):
    action: reword
    restates: yes
    summary: >
      A programme's test is due by 30 November under (b) or, if that is later, 20 Business Days after the IMO
      gives notice that it is registered.
    evidence: reconstructed
    assumes: The underlining is lost. We count from the IMO's notice under both wordings.

  4.25A.2:
    action: reword
    summary: A Verification Test means activating the programme and giving evidence.
    evidence: legible
    assumes: Our copy breaks off.

  4.26.1A:
    action: reword
    restates: yes
    summary: >
      A facility's Reserve Capacity Deficit Refund is each interval's deficit at the Refund Table's rate,
      until its capacity payments for the year are used up.
    evidence: reconstructed
    assumes: The clause number is lost; we infer it from context.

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
    assumes: A line of the definition of MinLoad is lost. It covers the interval's Associated Loads, if any.
    formula: |
      programme_deficit(f: Facility, t: Interval): MW where is_programme(f, t) =
        greatest of (
          0, rcoq_mw(f, t) - greatest of (0, relevant_demand_mw(f, t) - minimum_load(f, t))
        )

      minimum_load(f: Facility, t: Interval): MW where is_programme(f, t) =
        sum of minimum_load_mw(load, t)
        for load in Facility where programme(load, t) is f and is_registered(load, t)

  4.26.1B:
    action: reword
    restates: yes
    summary: >
      A participant's Generation Reserve Capacity Deficit Refund is its generators' refunds under 4.26.1A,
      added up.
    evidence: reconstructed
    assumes: >
      The clause breaks off within its new wording. We take only the names of the refunds to change, and not
      which facilities the sum covers.

  4.26.2C:
    action: illegible
    summary: Changes how Relevant Demand is set.
    evidence: reconstructed
    assumes: Only a garbled paragraph (e) survives, with no clause number.

  4.26.2CA:
    action: insert
    summary: How a programme's Relevant Demand is set. You give it as relevant_demand_mw.
    evidence: supplied
    assumes: Only references to it survive, all in new wording, so we take it to be new.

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

  4.26.3:
    action: reword
    restates: yes
    summary: >
      A participant with Capacity Credits for a generator pays the Generation Capacity Cost Refund: its
      deficits and its Net STEM Shortfall, up to a yearly cap.
    evidence: reconstructed
    assumes: The underlining is lost, so any of it may be new. We take only the names to change.

  4.26.3A:
    action: reword
    restates: yes
    summary: A Demand Side Programme refunds what it failed to deliver, up to a yearly cap.
    evidence: legible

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
        - (sum of programme_refund(f, k) for k in Month before m in the same CapacityYear
           where programme_refund(f, k) exists)

  4.26.3A(b):
    action: replace
    summary: Before the cap, the refund is that for each interval's shortfall plus that under 4.26.1A.
    evidence: reconstructed
    assumes: >
      The second term is lost; we take it to be the refund under 4.26.1A, unless the facility began the
      month as a generator, when 4.26.1B has already counted that.
    formula: |
      uncapped_programme_refund(f: Facility, m: Month): $ where is_programme_during(f, m) =
        (sum of shortfall_refund(f, t) for t in Interval of m where is_programme(f, t))
        + (if counts_as_generator(f, m) then 0 else deficit_refund(f, m))

  6.12.1:
    action: illegible
    summary: Changes which facilities an order leaves out.
    evidence: reconstructed
    assumes: Only a line on Interruptible Loads survives before (h), with no clause number.

  6.12.1(h):
    action: reword
    restates: yes
    summary: >
      Among Registered Facilities at equal prices in a Dispatch Merit Order, the larger goes first: by name
      plate for decommitment, and otherwise by sent out capacity.
    evidence: reconstructed
    assumes: The clause number is lost. We take the old wording to cover one participant's facilities too.

  6.15.2:
    action: reword
    summary: Which facilities have a Dispatch Schedule equal to their Metered Schedule.
    evidence: legible
    assumes: The list of facilities is lost.

  6.17.6(a):
    action: reword
    restates: yes
    summary: Nothing is paid without an instruction, or to the Electricity Generation Corporation.
    evidence: reconstructed
    assumes: >
      The whole of the second limb is struck out and its replacement is lost. We take only its mention of
      instructions under (c) or (d) to go, to which we gave no effect.

  6.17.6(b):
    action: reprint
    summary: Shows the paragraph, with gaps, and changes only punctuation.
    evidence: legible

  6.17.6(c):
    action: reprint
    summary: Shows the start of the paragraph.
    evidence: reconstructed
    assumes: It breaks off within (c)(i), and has lost (e). We take neither to change.

  6.17.6(d)(i):
    action: replace
    summary: >
      The quantity is the least of half an hour of Capacity Credits, the instruction less network control
      energy, and any measured fall below Relevant Demand. It is negative if network control energy exceeds
      the instruction.
    evidence: reconstructed
    assumes: >
      The first two limbs are lost, and are inferred from context. The third is in our copy, but is itself
      struck through; we take the strike to belong only to the older words mixed in with it.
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

  7.7.3:
    action: replace
    summary: >
      A Dispatch Instruction names a registered facility, a start no earlier than its issue, and a target
      level, a minimum level or a programme's decrease in MW. It gives a ramp rate if Standing Data has one.
    evidence: reconstructed
    assumes: >
      The underlining is lost. We take the decrease in MW, and the exception for a facility with no ramp rate,
      to be new.
    formula: |
      instruction_is_complete(i: Instruction): requirement as at issued(i) =
        is_registered(instructed_facility(i), issued(i))
        and (takes_effect(i) >= issued(i) or under_7_7_7b(i))
        and (required_level(i) is one of (target_output, minimum_level)
             or (required_level(i) is decrease_in_consumption
                 and is_programme(instructed_facility(i), Interval of issued(i))))
        and (states_ramp_rate(i) or not has_ramp_rate(instructed_facility(i), issued(i)))

  7.7.4(c):
    action: reword
    summary: The merit order gives way to save a Demand Side Programme for a time of greater need.
    evidence: legible

  7.7.4A:
    action: reword
    summary: Demand Side Programmes are chosen only on size, response time and availability.
    evidence: legible

  7.7.10:
    action: reword
    summary: System Management may call off a Demand Side Programme's decrease.
    evidence: legible

  7.7.10(a):
    action: reword
    restates: yes
    summary: An instruction that calls off a decrease gives at least four hours' notice.
    evidence: legible

  7.7.10(b):
    action: illegible
    summary: Names a Demand Side Programme, and breaks off.
    evidence: reconstructed
    assumes: The length of the period is lost.

  9.3.4:
    action: replace
    summary: The Metered Schedule is net metered energy at the Reference Node. A Curtailable Load has none.
    evidence: reconstructed
    assumes: The start of the list of facilities is lost; we take it that Curtailable Loads leave it.
    formula: |
      metered_schedule(f: Facility, t: Interval): MWh
        where is_registered(f, t)
          and class(f, t) is not one of (demand_side_programme, curtailable_load) =
        metered_mwh(f, t) * loss_factor(f, t)

  9.3.7:
    action: replace
    summary: >
      A participant's Consumption Share is its part of all that loads consumed, Curtailable Loads aside.
    evidence: legible
    assumes: A month with no loads has no shares.
    adds_over: [participant]
    formula: |
      consumption_share(p: Participant, m: Month): number where has_loads(m) =
        contributing_quantity(p, m) / total_contributing_quantity(m)

      contributing_quantity(p: Participant, m: Month): MWh =
        sum of metered_schedule(f, t)
        for f in Facility and t in Interval of m
        where participant(f, t) is p and is_contributing_load(f, t)

      total_contributing_quantity(m: Month): MWh =
        sum of contributing_quantity(p, m) for p in Participant

      has_loads(m: Month): yes/no =
        any f in Facility and t in Interval of m
        where is_registered(f, t) and is_contributing_load(f, t)

      is_contributing_load(f: Facility, t: Interval): yes/no where is_registered(f, t) =
        class(f, t) is one of (non_dispatchable_load, interruptible_load, dispatchable_load)

  9.13.1:
    action: reprint
    summary: Shows the formula for the Market Participant Fee settlement amount unchanged.
    evidence: legible

  9.13.1(load):
    action: replace
    summary: Monthly Participant Load, which covers Non-Dispatchable, Interruptible and Dispatchable Loads.
    evidence: reconstructed
    assumes: Its definition is lost; we take it to mirror that of generation, over the loads of 9.3.7.
    formula: |
      monthly_participant_load(p: Participant, m: Month): MWh =
        sum of abs(metered_schedule(f, t))
        for f in Facility and t in Interval of m
        where participant(f, t) is p and is_contributing_load(f, t)

  10.5.1(f)(iv):
    action: illegible
    summary: Changes a sentence about one kind of participant.
    evidence: reconstructed
    assumes: It breaks off before the change.

  Appendix 1: {action: reprint, evidence: legible, summary: Shows the opening unchanged.}

  Appendix 1(a):
    action: illegible
    summary: Touches the data for a Network, or only shows it.
    evidence: reconstructed
    assumes: Only its heading survives.

  Appendix 1(h):
    action: reword
    summary: Standing Data for a Demand Side Programme.
    evidence: legible
    assumes: Our copy ends within (vi).

  Appendix 1(h)(i): {action: repeal, evidence: legible, summary: Struck out.}

  Appendix 1(h)(ii):
    action: reword
    summary: Evidence that the programme's communication and control systems work.
    evidence: reconstructed
    assumes: Two clause numbers run together as 2.365; we take 2.35 to replace 2.36.

  Appendix 1(h)(vi):
    action: reword
    restates: yes
    summary: >
      A Demand Side Programme's decrease prices lie between the Minimum STEM Price and the Alternative Maximum
      STEM Price, unless the Corporation holds it.
    evidence: legible

  Associated Load:
    action: insert
    summary: A load that is part of a programme under 2.29.5G.
    evidence: legible

  Association Period:
    action: insert
    summary: The time for which a load is part of a programme under 2.29.5G.
    evidence: legible

  Capacity Cost Refund: {action: reword, evidence: legible, summary: The refund under 4.26.2E.}

  Curtailable Load:
    action: illegible
    summary: Changes or removes the definition.
    evidence: reconstructed
    assumes: Only the term survives, misspelt.
