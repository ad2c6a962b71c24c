# Other ways to read the text, where the choice moves money. Each restates only the versions that it changes.
format: 2
readings:
  curtailment-without-credit-limit:
    summary: A programme's quantity is not limited by its Capacity Credits.
    reason: The first limb is lost. We infer it from RC_2008_20, whose wording RC_2010_29 strikes out.
    versions:
      RC_2010_29:
        6.17.6(d)(i):
          summary: The lesser of the instruction less network control energy, and any measured fall.
          formula: |
            curtailment_quantity(f: Facility, t: Interval): MWh where is_curtailed(f, t) =
              least of (
                instructed_mwh(f, t) - ncs_mwh(f, t),
                greatest of (0, relevant_demand_mw(f, t) * 0.5 h - consumption(f, t))
              )

  curtailment-without-instruction-limit:
    summary: A programme is paid for all that it shed, up to its Capacity Credits, whatever it was told to shed.
    reason: The second limb is lost, and RC_2008_20 had already dropped the instruction from the quantity.
    versions:
      RC_2010_29:
        6.17.6(d)(i):
          summary: The lesser of half an hour of Capacity Credits, and any measured fall.
          formula: |
            curtailment_quantity(f: Facility, t: Interval): MWh where is_curtailed(f, t) =
              least of (
                capacity_credits_mw(f, t) * 0.5 h,
                greatest of (0, relevant_demand_mw(f, t) * 0.5 h - consumption(f, t))
              )

  curtailment-includes-network-control:
    summary: Network control energy is not taken off a programme's instruction.
    reason: The second limb is lost, so nothing shows that it keeps the exclusion that RC_2010_11 made.
    versions:
      RC_2010_29:
        6.17.6(d)(i):
          summary: The least of half an hour of Capacity Credits, the whole instruction, and any measured fall.
          formula: |
            curtailment_quantity(f: Facility, t: Interval): MWh where is_curtailed(f, t) =
              least of (
                capacity_credits_mw(f, t) * 0.5 h,
                instructed_mwh(f, t),
                greatest of (0, relevant_demand_mw(f, t) * 0.5 h - consumption(f, t))
              )

  curtailment-not-measured:
    summary: A programme's quantity does not depend on its meters.
    reason: The third limb, which measures the fall in consumption, is struck through in our copy.
    versions:
      RC_2010_29:
        6.17.6(d)(i):
          summary: The lesser of half an hour of Capacity Credits, and the instruction less network control energy.
          formula: |
            curtailment_quantity(f: Facility, t: Interval): MWh where is_curtailed(f, t) =
              least of (capacity_credits_mw(f, t) * 0.5 h, instructed_mwh(f, t) - ncs_mwh(f, t))

  curtailment-measured-without-floor:
    summary: A programme that consumes more than its Relevant Demand has a negative quantity, and so pays.
    reason: The floor of zero in the third limb is struck through in our copy, and RC_2008_20 had none.
    versions:
      RC_2010_29:
        6.17.6(d)(i):
          summary: >
            The least of half an hour of Capacity Credits, the instruction less network control energy, and the
            measured fall, which may be negative.
          formula: |
            curtailment_quantity(f: Facility, t: Interval): MWh where is_curtailed(f, t) =
              least of (
                capacity_credits_mw(f, t) * 0.5 h,
                instructed_mwh(f, t) - ncs_mwh(f, t),
                relevant_demand_mw(f, t) * 0.5 h - consumption(f, t)
              )

  curtailment-price-less-mcap:
    summary: A programme is paid its price for a decrease less MCAP.
    reason: The new price is cut off, and paragraphs (b) and (c) both pay a margin over MCAP.
    versions:
      RC_2010_29:
        6.17.6(d)(ii):
          summary: The programme's peak or off-peak price for a decrease, less MCAP.
          formula: |
            curtailment_price(f: Facility, t: Interval): $/MWh where is_curtailed(f, t) =
              (if is_peak(t) then decrease_price_peak(f, t) else decrease_price_offpeak(f, t)) - MCAP(t)

  second-exception-from-the-start:
    summary: Paragraph (b)(iA) of 6.17.6 stops a payment before 1 June 2009 too.
    reason: >
      RC_2008_38 adds a reference to the paragraph but does not print it, so the paragraph may be older and the
      reference only a repair.
    versions:
      base:
        6.17.6(b)(iA):
          action: insert
          summary: A second case in which nothing is paid. The facts say whether it applies.
          formula: |
            is_second_exception(f: Facility, t: Interval): yes/no
              where is_registered(f, t) and is_instructed(f, t) =
              paragraph_ia_applies(f, t)
        6.17.6(b)(ii):
          summary: Unless (i) or (iA) applies, the amount is a quantity times a price.
          formula: |
            departure_is_paid(f: Facility, t: Interval): yes/no
              where is_registered(f, t) and is_instructed(f, t) =
              not is_on_schedule(f, t) and not is_second_exception(f, t)
      RC_2008_38:
        6.17.6(b)(iA): absent

  shortfall-against-obligation:
    summary: An instructed programme owes its whole obligation, however little it was told to shed.
    reason: The case with an instruction is lost, and the struck-out wording does not mention the instruction's size.
    versions:
      RC_2010_29:
        4.26.2D:
          summary: With an instruction, the Capacity Shortfall is the obligation less the decrease that was made.
          formula: |
            capacity_shortfall(f: Facility, t: Interval): MW where is_programme(f, t) =
              if is_instructed(f, t)
              then greatest of (
                0, rcoq_mw(f, t) - greatest of (0, relevant_demand_mw(f, t) - consumption(f, t) / 0.5 h)
              )
              else 0

  shortfall-against-instruction:
    summary: A programme owes all that it was told to shed, even beyond its obligation.
    reason: The case with an instruction is lost, so nothing shows that the obligation limits it.
    versions:
      RC_2010_29:
        4.26.2D:
          summary: With an instruction, the Capacity Shortfall is the instruction less the decrease that was made.
          formula: |
            capacity_shortfall(f: Facility, t: Interval): MW where is_programme(f, t) =
              if is_instructed(f, t)
              then greatest of (
                0,
                instructed_mwh(f, t) / 0.5 h
                - greatest of (0, relevant_demand_mw(f, t) - consumption(f, t) / 0.5 h)
              )
              else 0

  shortfall-counts-excess-demand:
    summary: Consuming more than Relevant Demand adds to a programme's shortfall.
    reason: The struck-out wording adds consumption and takes away Relevant Demand, with no floor between them.
    versions:
      RC_2010_29:
        4.26.2D:
          summary: >
            With an instruction, the Capacity Shortfall is the decrease that was owed, less the decrease that was
            made, which may be negative.
          formula: |
            capacity_shortfall(f: Facility, t: Interval): MW where is_programme(f, t) =
              if is_instructed(f, t)
              then greatest of (
                0,
                least of (rcoq_mw(f, t), instructed_mwh(f, t) / 0.5 h)
                - (relevant_demand_mw(f, t) - consumption(f, t) / 0.5 h)
              )
              else 0

  cap-deducts-own-refunds:
    summary: Before RC_2010_29 too, a load's cap deducts only that load's own earlier refunds.
    reason: Both the participant and the facility are struck out, so either may be the older word.
    versions:
      base:
        4.26.3A(a):
          summary: The cap is a year's worth of the facility's Capacity Credits, less its own refunds that year.
          adds_over: [facility]
          formula: |
            programme_refund_cap(f: Facility, m: Month): $ where is_programme_during(f, m) =
              12 * monthly_reserve_capacity_price(m) * capacity_credits_mw(f, first_interval(f, m))
              - (sum of programme_refund(f, k) for k in Month before m in the same CapacityYear
                 where programme_refund(f, k) exists)

  cap-deducts-participant-refunds:
    summary: From RC_2010_29 too, a programme's cap deducts all of its participant's earlier refunds.
    reason: Both the participant and the facility are struck out, so either may be the word that stays.
    versions:
      RC_2010_29:
        4.26.3A(a):
          summary: >
            The cap is a year's worth of the programme's Capacity Credits, less its participant's refunds that year.
          adds_over: []
          formula: |
            programme_refund_cap(f: Facility, m: Month): $ where is_programme_during(f, m) =
              12 * monthly_reserve_capacity_price(m) * capacity_credits_mw(f, first_interval(f, m))
              - (sum of programme_refund(g, k)
                 for k in Month before m in the same CapacityYear and g in Facility
                 where if is_registered_during(g, k)
                       then holder(g, k) is holder(f, m) and programme_refund(g, k) exists
                       else is_registered_during(g, m) and holder(g, m) is holder(f, m)
                         and programme_refund(g, k) exists)

  cap-has-floor:
    summary: A programme's cap stops at zero, so its refund is never a payment to it.
    reason: The words set no floor, but a refund that pays the participant can hardly have been meant.
    versions:
      base:
        4.26.3A:
          summary: A load or programme refunds what it failed to deliver, up to whatever is left of a yearly cap.
          formula: |
            programme_refund(f: Facility, m: Month): $ where is_programme_during(f, m) =
              least of (greatest of (0, programme_refund_cap(f, m)), uncapped_programme_refund(f, m))

  programme-refund-without-deficit:
    summary: A programme's refund does not include its refund under 4.26.1A.
    reason: The second term of the sum is lost, so it may be something else.
    versions:
      RC_2010_29:
        4.26.3A(b):
          summary: Before the cap, the refund is that for each interval's shortfall.
          formula: |
            uncapped_programme_refund(f: Facility, m: Month): $ where is_programme_during(f, m) =
              sum of shortfall_refund(f, t) for t in Interval of m where is_programme(f, t)

  deficit-refund-includes-loads:
    summary: The sum in 4.26.1B covers Interruptible and Dispatchable Loads as well as generators.
    reason: The clause breaks off before it names its facilities, and no other clause collects those loads' refunds.
    versions:
      base:
        4.26.1B:
          summary: A participant's refunds under 4.26.1A for all its facilities but programmes, added up.
          formula: |
            generation_deficit_refund(p: Participant, m: Month): $ =
              sum of deficit_refund(f, m) for f in Facility
              where is_registered_during(f, m) and holder(f, m) is p
                and (counts_as_generator(f, m)
                     or (not is_programme_during(f, m)
                         and (any t in Interval of m where can_hold_credits(f, t))))

            counts_as_generator(f: Facility, m: Month): yes/no =
              is_registered_during(f, m)
              and class(f, first_interval(f, m)) is one of (scheduled_generator, non_scheduled_generator)

  priority-under-one-cap:
    summary: A party's net entitlement limits its claims under items ii and iii together.
    reason: Each item has the same limit for a party, and applied apart they can pay it twice that limit.
    versions:
      base:
        9.24.3A(a)(iii):
          summary: Network control payments count, up to what item ii leaves of the party's net entitlement.
          formula: |
            ncs_claim(x: Payee, m: Month): $ where has_priority_claim(x, m) =
              if ncs_payments(x, m) is 0 then 0
              else least of (ncs_payments(x, m), net_amount_payable(x, m) - capacity_and_ancillary_claim(x, m))

  contract-paid-by-the-day:
    summary: A contract that runs for part of a month earns that part of its Monthly Availability Payment.
    reason: The clause leaves the payment to the contract, and the glossary calls it a maximum.
    versions:
      base:
        5.8.1:
          summary: >
            A contract pays its Monthly Availability Payment for the days that it runs, less the value of the
            facility's Capacity Credits and any damages, and never less than nothing.
          formula: |
            contract_payment(c: Contract, m: Month): $ where contract_runs_during(c, m) =
              greatest of (
                0,
                monthly_availability_payment(c)
                * (count of d in Day of m where service_starts(c) <= date of d and date of d <= service_ends(c))
                * 24 h / length of m
                - (if is_registered_during(contract_facility(c), m)
                   then capacity_credits_mw(contract_facility(c), first_interval(contract_facility(c), m))
                        * monthly_reserve_capacity_price(m)
                   else 0)
                - (if owes_damages(c, m) then liquidated_damages(c, m) else 0)
              )

            contract_runs_during(c: Contract, m: Month): yes/no =
              start of service_starts(c) < end of m and end of service_ends(c) > start of m

            is_payable(c: Contract, m: Month): yes/no =
              contract_runs_during(c, m) and is_registered_during(contract_facility(c), m)
