format: 1
id: RC_2010_29
title: Replaces Curtailable Loads with Demand Side Programmes
made: 2011-06-17
commences: 2011-10-01 08:00

provisions:
  2.27:
    action: illegible
    summary: Drops Curtailable Loads from a list in some later clause.
    evidence: reconstructed
    assumes: Three words survive after 2.27.1, with no number; we place them in this section.

  2.27.1:
    action: replace
    summary: Loss Factors are still due by 1 June every year, but none for a Curtailable Load.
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
    assumes: The opening is cut off; the glossary shows that it defines both terms.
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
    summary: Puts the duty on the IMO, and names a Demand Side Programme.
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
    summary: A customer may seek Intermittent Load status on registering, but not for a Curtailable Load.
    evidence: legible

  2.33.1:
    action: reword
    summary: What an applicant gives to register as a Rule Participant, in tidier words.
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
    summary: Now names a Demand Side Programme, not a Curtailable Load.
    evidence: legible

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
    summary: Now names a Demand Side Programme, not a Curtailable Load.
    evidence: legible

  4.25.1:
    action: reword
    summary: The IMO checks that each facility with Capacity Credits can perform. Our copy breaks off in (a).
    evidence: legible

  4.25.2:
    action: reword
    summary: How the IMO checks performance, now with a paragraph for Demand Side Programmes.
    evidence: reconstructed
    assumes: The clause number is lost; we infer it from context.

  4.25.4(b):
    action: reword
    summary: Now names a Demand Side Programme, not a Curtailable Load.
    evidence: legible

  4.25.4E:
    action: reword
    summary: Now names a Demand Side Programme, not a Curtailable Load.
    evidence: legible

  4.25.4F:
    action: reword
    summary: Now names a Demand Side Programme, not a Curtailable Load.
    evidence: legible

  4.25.9(d):
    action: replace
    summary: System Management gives a load or programme under test its certified notice, or more.
    evidence: legible
    formula: |
      test_notice_is_enough(f: Facility, d: Day): requirement
        where is_tested(f, d)
          and class(f, d) is one of (interruptible_load, curtailable_load, demand_side_programme) =
        notice_given_hours(f, d) >= notice_required_hours(f, d)

  4.25.10:
    action: reword
    summary: A facility's Dispatch Schedule follows its test, unless it is a Demand Side Programme.
    evidence: legible

  4.25A:
    action: reword
    summary: The section on Verification Tests of Demand Side Programmes.
    evidence: legible

  4.25A.1:
    action: replace
    summary: >
      Each programme has a Verification Test every Capacity Year, in its certified period of availability.
    evidence: legible
    formula: |
      programme_is_verified(f: Facility, y: CapacityYear): requirement
        where any m in Month of y where is_programme_during(f, m) =
        verified(f, y) no later than verification_due(f, y) and verified(f, y) >= date of y
        and in_certified_period(f, y)

  4.25A.1(a):
    action: reword
    summary: Counts from the IMO's notice of registration, and names a Demand Side Programme.
    evidence: legible

  4.25A.2:
    action: reword
    summary: A Verification Test means activating the programme and giving evidence. Our copy breaks off.
    evidence: legible

  4.26.1A:
    action: reword
    summary: The Facility Forced Outage Refund becomes the Facility Reserve Capacity Deficit Refund.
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
    summary: The Participant Forced Outage Refund becomes the Generation Reserve Capacity Deficit Refund.
    evidence: legible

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
    summary: Names it the Generation Capacity Cost Refund, and follows the new name in 4.26.1B.
    evidence: legible

  4.26.3A:
    action: reword
    summary: Names it the Demand Side Programme Capacity Cost Refund.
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
        - (sum of programme_refund(f, k) for k in Month before m in the same CapacityYear)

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
    summary: Speaks of ties between Registered Facilities, not between participants.
    evidence: reconstructed
    assumes: The clause number is lost. We take the old wording to cover one participant's facilities too.

  6.15.2:
    action: reword
    summary: Which facilities have a Dispatch Schedule equal to their Metered Schedule. The list is lost.
    evidence: legible

  6.17.6(a):
    action: reword
    summary: Drops the mention of instructions under (c) or (d), to which we gave no effect.
    evidence: reconstructed
    assumes: The whole limb is struck out and its replacement is lost; we take only those words to go.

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

  7.7.3:
    action: replace
    summary: >
      A Dispatch Instruction may instead give a programme a decrease in MW, and needs a ramp rate only if
      Standing Data has one.
    evidence: legible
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

  7.7.10(a): {action: reword, evidence: legible, summary: "Keeps the four hours, in plainer words."}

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
    summary: A participant's Consumption Share is its part of all that loads consumed, Curtailable Loads aside.
    evidence: legible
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
    summary: Monthly Participant Load, which no longer counts Curtailable Loads.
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
    summary: Standing Data for a Demand Side Programme. Our copy ends within (vi).
    evidence: legible

  Appendix 1(h)(i): {action: repeal, evidence: legible, summary: Struck out.}

  Appendix 1(h)(ii):
    action: reword
    summary: Evidence that the programme's communication and control systems work.
    evidence: reconstructed
    assumes: Two clause numbers run together as 2.365; we take 2.35 to replace 2.36.

  Appendix 1(h)(vi): {action: reword, evidence: legible, summary: Names a Demand Side Programme.}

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
