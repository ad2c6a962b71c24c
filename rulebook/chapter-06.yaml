format: 2
provisions:
  6.12.1: {evidence: supplied, summary: How the IMO builds each Dispatch Merit Order.}

  6.12.1(h):
    summary: >
      Among equal prices in a Dispatch Merit Order, the larger facility goes first: by name plate for
      decommitment, and otherwise by sent out capacity.
    evidence: reconstructed
    assumes: >
      The clause number is lost; we infer it from context. It does not order facilities of equal size, so
      they share a place.
    formula: |
      place_among_equals(o: MeritOrder, f: Facility): number as at order_day(o)
        where is_ranked(o, f) =
        1 + (count of g in Facility where is_ranked(o, g) and goes_before(o, g, f))

      tie_is_broken_by_size(o: MeritOrder, f: Facility): requirement as at order_day(o)
        where is_ranked(o, f) =
        no g in Facility where is_ranked(o, g) and goes_before(o, g, f) and rank(o, g) >= rank(o, f)

      goes_before(o: MeritOrder, g: Facility, f: Facility): yes/no
        where is_ranked(o, g) and is_ranked(o, f) =
        g is not f and ranked_price(o, g) is ranked_price(o, f)
        and ranking_capacity(o, g) > ranking_capacity(o, f)

      ranking_capacity(o: MeritOrder, f: Facility): MW where is_ranked(o, f) =
        if for_decommitment(o) then name_plate_capacity_mw(f, order_day(o))
        else sent_out_capacity_mw(f, order_day(o))

  6.15.2:
    summary: Which facilities have a Dispatch Schedule equal to their Metered Schedule.
    evidence: legible

  6.17.6:
    summary: A participant is paid under paragraphs (b) to (e) for each facility that was instructed.
    evidence: legible
    formula: |
      DIP(p: Participant, t: Interval): $ =
        if is_paid_nothing(p, t) then 0
        else sum of scheduled_payment(f, t) + non_scheduled_payment(f, t)
                    + curtailment_payment(f, t) + ncs_payment(f, t)
          for f in Facility where participant(f, t) is p and is_instructed(f, t)

  6.17.6(a):
    summary: Nothing is paid without an instruction, or to the Electricity Generation Corporation.
    evidence: reconstructed
    assumes: >
      The first limb is lost; we take it to name the Corporation. The second also mentions instructions
      under (c) or (d), which would cancel those paragraphs, so we give those words no effect.
    formula: |
      is_paid_nothing(p: Participant, t: Interval): yes/no =
        is_egc(p) or (no f in Facility where participant(f, t) is p and is_instructed(f, t))

  6.17.6(b):
    summary: A Scheduled Generator or Dispatchable Load is paid for departing from its plan.
    evidence: legible
    formula: |
      scheduled_payment(f: Facility, t: Interval): $
        where is_registered(f, t) and is_instructed(f, t) =
        if class(f, t) is one of (scheduled_generator, dispatchable_load) and departure_is_paid(f, t)
        then departure_quantity(f, t) * departure_price(f, t)
        else 0

  6.17.6(b)(i):
    summary: No payment if the schedule was set under 6.15.1(a) and no contract energy was dispatched.
    evidence: reconstructed
    assumes: The end of the paragraph is lost; we take it that the amount is then zero.
    formula: |
      is_on_schedule(f: Facility, t: Interval): yes/no
        where is_registered(f, t) and is_instructed(f, t) =
        schedule_under_6_15_1a(f, t) and bsc_mwh(f, t) is 0 and ncs_mwh(f, t) is 0

  6.17.6(b)(ii):
    summary: Unless (i) applies, the amount is a quantity times a price.
    evidence: legible
    formula: |
      departure_is_paid(f: Facility, t: Interval): yes/no
        where is_registered(f, t) and is_instructed(f, t) =
        not is_on_schedule(f, t)

  6.17.6(b)(ii)(1):
    summary: The qualifying quantity, less planned and contract energy at the Reference Node.
    evidence: legible
    formula: |
      departure_quantity(f: Facility, t: Interval): MWh
        where is_registered(f, t) and is_instructed(f, t)
          and class(f, t) is one of (scheduled_generator, dispatchable_load) =
        qualifying_mwh(f, t)
        - (resource_plan_mwh(f, t) + bsc_mwh(f, t) + ncs_mwh(f, t)) * loss_factor(f, t)

  6.17.6(b)(ii)(2):
    summary: The price is the margin of the applicable price over MCAP.
    evidence: legible
    formula: |
      departure_price(f: Facility, t: Interval): $/MWh
        where is_registered(f, t) and is_instructed(f, t)
          and class(f, t) is one of (scheduled_generator, dispatchable_load) =
        applicable_price(f, t) - MCAP(t)

  6.17.6(c):
    summary: A Non-Scheduled Generator is paid for output that it was told to forgo.
    evidence: legible
    formula: |
      non_scheduled_payment(f: Facility, t: Interval): $
        where is_registered(f, t) and is_instructed(f, t) =
        if class(f, t) is non_scheduled_generator
        then forgone_output(f, t) * forgone_output_price(f, t)
        else 0

  6.17.6(c)(i):
    summary: The reduction asked for, as a negative quantity at the Reference Node.
    evidence: legible
    formula: |
      forgone_output(f: Facility, t: Interval): MWh
        where is_registered(f, t) and is_instructed(f, t) and class(f, t) is non_scheduled_generator =
        -instructed_mwh(f, t) * loss_factor(f, t)

  6.17.6(c)(ii):
    summary: The generator's peak or off-peak price for a decrease, less MCAP.
    evidence: legible
    formula: |
      forgone_output_price(f: Facility, t: Interval): $/MWh
        where is_registered(f, t) and is_instructed(f, t) and class(f, t) is non_scheduled_generator =
        (if is_peak(t) then decrease_price_peak(f, t) else decrease_price_offpeak(f, t)) - MCAP(t)

  6.17.6(d):
    summary: A Curtailable Load or Demand Side Programme is paid for consuming less.
    evidence: legible
    formula: |
      curtailment_payment(f: Facility, t: Interval): $
        where is_registered(f, t) and is_instructed(f, t) =
        if class(f, t) is one of (curtailable_load, demand_side_programme)
        then curtailment_quantity(f, t) * curtailment_price(f, t)
        else 0

      is_curtailed(f: Facility, t: Interval): yes/no =
        is_registered(f, t) and is_instructed(f, t)
        and class(f, t) is one of (curtailable_load, demand_side_programme)

  6.17.6(d)(i):
    summary: The quantity is the reduction that was instructed.
    evidence: legible
    formula: |
      curtailment_quantity(f: Facility, t: Interval): MWh where is_curtailed(f, t) =
        requested_curtailment(f, t)

  6.17.6(d)(ii):
    summary: The load's peak or off-peak price for a decrease.
    evidence: legible
    formula: |
      curtailment_price(f: Facility, t: Interval): $/MWh where is_curtailed(f, t) =
        if is_peak(t) then decrease_price_peak(f, t) else decrease_price_offpeak(f, t)

  6.17.6(e):
    summary: Any facility is paid for energy instructed under a Network Control Service Contract.
    evidence: legible
    formula: |
      ncs_payment(f: Facility, t: Interval): $
        where is_registered(f, t) and is_instructed(f, t) =
        if ncs_mwh(f, t) is 0 then 0 else ncs_quantity(f, t) * ncs_energy_price(f, t)

      gives_ncs(f: Facility, t: Interval): yes/no =
        is_registered(f, t) and is_instructed(f, t) and ncs_mwh(f, t) is not 0

  6.17.6(e)(i):
    summary: Extra output counts at the Reference Node; reduced consumption counts as it is.
    evidence: legible
    formula: |
      ncs_quantity(f: Facility, t: Interval): MWh where gives_ncs(f, t) =
        if ncs_direction(f, t) is increase_output
        then ncs_mwh(f, t) * loss_factor(f, t)
        else ncs_mwh(f, t)

  6.17.6(e)(ii):
    summary: The price is the one in the facility's contract.
    evidence: legible
    formula: |
      ncs_energy_price(f: Facility, t: Interval): $/MWh where gives_ncs(f, t) =
        ncs_price(f, t)
