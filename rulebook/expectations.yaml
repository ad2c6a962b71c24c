# Results and facts that the words allow and sense does not. A run gives its result, and warns.
format: 2
expects:
  network control is part of the instruction:
    of: ncs_mwh
    warning: more network control energy is reported than was instructed
    hint: instructed_mwh is the whole reduction that was asked for, network control included
    formula: |
      ncs_is_within_instruction(f: Facility, t: Interval): requirement
        where is_instructed(f, t) and ncs_mwh(f, t) > 0 and instructed_mwh(f, t) is given
          and (ncs_direction(f, t) is not given or ncs_direction(f, t) is reduce_consumption
               or instructed_mwh(f, t) > 0 or is_programme(f, t)) =
        ncs_mwh(f, t) <= instructed_mwh(f, t)

  an instruction is to a class that is paid:
    of: DIP
    warning: an instruction earns nothing, because no paragraph of 6.17.6 pays a facility of its class
    hint: check the class and its date; a programme's instructions go under its own name, not its loads'
    formula: |
      instruction_is_to_a_paid_class(f: Facility, t: Interval): requirement
        where is_instructed(f, t) and is_registered(f, t)
          and class(f, t) is one of (non_dispatchable_load, interruptible_load)
          and (programme(f, t) is not given or class(f, t) is interruptible_load)
          and ncs_mwh(f, t) is 0 and not is_paid_nothing(participant(f, t), t)
          and DIP(participant(f, t), t) is paid_to_other_classes(participant(f, t), t) =
        class(f, t) is not non_dispatchable_load and class(f, t) is not interruptible_load

      paid_to_other_classes(p: Participant, t: Interval): $ =
        sum of ncs_payment(g, t)
          + (if class(g, t) is one of (non_dispatchable_load, interruptible_load) then 0
             else scheduled_payment(g, t) + non_scheduled_payment(g, t) + curtailment_payment(g, t))
        for g in Facility where participant(g, t) is p and is_instructed(g, t)

  a curtailment is not negative:
    of: curtailment_quantity
    warning: the quantity under 6.17.6(d)(i) is negative, so an instructed load pays
    hint: a quantity with no floor is negative where the load consumes more than its Relevant Demand
    formula: |
      curtailment_is_not_negative(f: Facility, t: Interval): requirement
        where is_instructed(f, t) and is_curtailed(f, t)
          and (ncs_mwh(f, t) is 0 or ncs_mwh(f, t) <= instructed_mwh(f, t)) =
        curtailment_quantity(f, t) >= 0

  a programme's refund is not negative:
    of: programme_refund
    warning: a refund under 4.26.3A is negative, so it pays the participant
    hint: earlier refunds exceed the cap, which has no floor; the reading cap-has-floor gives it one
    formula: |
      programme_refund_is_not_negative(f: Facility, m: Month): requirement where is_programme_during(f, m) =
        programme_refund(f, m) >= 0

  a deficit refund is not negative:
    of: deficit_refund
    warning: a refund under 4.26.1A is negative, so it pays the participant
    hint: either earlier refunds exceed the year's capacity payments, or a supplied figure is negative
    formula: |
      deficit_refund_is_not_negative(f: Facility, m: Month): requirement
        where any t in Interval of m where can_hold_credits(f, t) =
        deficit_refund(f, m) >= 0

  a generation refund is not negative:
    of: generation_refund
    warning: a refund under 4.26.3 is negative, so it pays the participant
    hint: either earlier refunds exceed the Maximum Participant Generation Refund, or a part of it is negative
    formula: |
      generation_refund_is_not_negative(p: Participant, m: Month): requirement
        where holds_generation_credits(p, m) =
        generation_refund(p, m) >= 0

  a load's deficit refund is collected:
    of: [deficit_refund]
    warning: a load's refund under 4.26.1A reaches no participant's total
    hint: >
      we read 4.26.1B as covering generators only; the reading deficit-refund-includes-loads collects it,
      but only from a participant that holds Capacity Credits for a generator, as 4.26.3 binds no other
    formula: |
      load_refund_is_collected(f: Facility, m: Month): requirement
        where is_registered_during(f, m) and not counts_as_generator(f, m) and not is_programme_during(f, m)
          and (any t in Interval of m where can_hold_credits(f, t)) and deficit_refund(f, m) is not 0
          and not (holds_generation_credits(holder(f, m), m) and sum_takes_in_loads(holder(f, m), m)) =
        deficit_refund(f, m) is 0

      sum_takes_in_loads(p: Participant, m: Month): yes/no =
        generation_deficit_refund(p, m) is not
          (sum of deficit_refund(g, m) for g in Facility where counts_as_generator(g, m) and holder(g, m) is p)

  a generator's deficit refund is collected:
    of: [generation_refund]
    warning: a generator's refund under 4.26.1A reaches no participant's total
    hint: 4.26.3 binds only a participant that holds Capacity Credits for a generator
    formula: |
      generator_refund_is_collected(f: Facility, m: Month): requirement
        where counts_as_generator(f, m) and not holds_generation_credits(holder(f, m), m) =
        deficit_refund(f, m) is 0

  a programme's refund is collected:
    of: [deficit_refund]
    warning: a Curtailable Load's refund under 4.26.1A reaches no participant's total
    hint: before RC_2010_29, we read neither 4.26.1B nor 4.26.3A as taking it in
    formula: |
      curtailable_refund_is_collected(f: Facility, m: Month): requirement
        where is_programme_during(f, m) and not counts_as_generator(f, m) =
        deficit_refund(f, m) is 0

  a contract payment is settled:
    of: contract_payment
    warning: a payment under 5.8.1 reaches no participant's settlement
    hint: 9.12.1 counts only a Registered Facility, and this one is not registered in that month
    formula: |
      contract_payment_is_settled(c: Contract, m: Month): requirement
        where contract_runs_during(c, m) and not is_payable(c, m) =
        contract_payment(c, m) is 0

  a deposit earns more than it costs:
    of: deposit_interest
    warning: a Security Deposit's charges exceed its interest, so 2.38.5 gives a negative payment
    formula: |
      deposit_interest_is_not_negative(s: Support, m: Month): requirement
        where is_charged(s, m) and support_form(s) is security_deposit and not is_for_operator(s)
          and (any d in Day of m where is_current(s, d)) =
        deposit_interest(s, m) >= 0

  # What each row of a table must satisfy. A date that is merely late is a breach, for `comply` to find.
  a load is metered negative:
    rows_of: meter
    warning: a load's reading is positive, which counts as generation
    hint: give consumption a negative sign
    formula: |
      load_reading_is_negative(f: Facility, t: Interval): requirement
        where metered_mwh(f, t) is given and metered_mwh(f, t) > 0
          and (class(f, t) is given or programme(f, t) is given)
          and class(f, t) is not one of (scheduled_generator, non_scheduled_generator) =
        metered_mwh(f, t) <= 0

  a generator is metered positive:
    rows_of: meter
    warning: a generator's reading is negative, by more than an idle one draws
    hint: give generation a positive sign
    formula: |
      generator_reading_is_positive(f: Facility, t: Interval): requirement
        where metered_mwh(f, t) is given and metered_mwh(f, t) < -5 MWh and class(f, t) is given
          and class(f, t) is one of (scheduled_generator, non_scheduled_generator) =
        metered_mwh(f, t) >= -5 MWh

  MCAP is for a MWh:
    rows_of: intervals
    warning: MCAP is under $1/MWh for a whole Trading Day, so it looks 1,000 times too small
    hint: see whether it is the price of a kWh
    formula: |
      mcap_is_for_a_mwh(t: Interval): requirement where MCAP(t) is given and MCAP(t) > 0 and MCAP(t) < 1 $/MWh =
        any u in Interval of (Day of t) where MCAP(u) is given and (MCAP(u) >= 1 $/MWh or MCAP(u) <= -1 $/MWh)

  a programme is instructed under its own name:
    rows_of: dispatch
    warning: an instruction names a load that is in a programme, so it does not count as the programme's
    hint: a programme's instructions go under its own name
    formula: |
      instruction_names_the_programme(f: Facility, t: Interval): requirement
        where programme(f, t) is given and class(f, t) is given
          and class(f, t) is non_dispatchable_load and ncs_mwh(f, t) is 0 =
        programme(f, t) is f

  network control is under the facility's own contract:
    rows_of: dispatch
    warning: an instruction is under a contract that is for another facility, or is not running then
    formula: |
      instruction_is_within_contract(f: Facility, t: Interval): requirement
        where ncs_contract(f, t) is given =
        let c = ncs_contract(f, t);
        (contract_facility(c) is not given or contract_facility(c) is f)
        and (service_starts(c) is not given or start of service_starts(c) <= start of t)
        and (service_ends(c) is not given or start of t < end of service_ends(c))

  a load is associated with a programme:
    rows_of: associations
    warning: a load is associated with a facility that is no programme
    hint: see whether the two names are the wrong way round
    formula: |
      association_is_with_a_programme(load: Facility, t: Interval): requirement
        where programme(load, t) is given and class(programme(load, t), t) is given =
        class(programme(load, t), t) is one of (demand_side_programme, curtailable_load)

  an associated facility is a load:
    rows_of: associations
    warning: a generator or a programme is associated as if it were a load
    formula: |
      associated_facility_is_a_load(load: Facility, t: Interval): requirement where class(load, t) is given =
        class(load, t) is not one of (scheduled_generator, non_scheduled_generator, demand_side_programme)

  a default load is within the Relevant Demand:
    rows_of: facilities
    warning: a Stipulated Default Load is above the Relevant Demand
    formula: |
      default_load_is_within_demand(f: Facility, t: Interval): requirement
        where stipulated_default_load_mw(f, t) is given and relevant_demand_mw(f, t) is given =
        stipulated_default_load_mw(f, t) <= relevant_demand_mw(f, t)

  an obligation is near the Capacity Credits:
    rows_of: obligations
    warning: a Reserve Capacity Obligation Quantity is more than twice the facility's Capacity Credits
    formula: |
      obligation_is_near_credits(f: Facility, t: Interval): requirement
        where rcoq_mw(f, t) is given and capacity_credits_mw(f, t) is given and capacity_credits_mw(f, t) > 0 =
        rcoq_mw(f, t) <= 2 * capacity_credits_mw(f, t)

  a facility sends out no more than its name plate:
    rows_of: equipment
    warning: a sent out capacity is above the name plate capacity
    formula: |
      sent_out_is_within_name_plate(f: Facility, t: Interval): requirement
        where sent_out_capacity_mw(f, t) is given and name_plate_capacity_mw(f, t) is given =
        sent_out_capacity_mw(f, t) <= name_plate_capacity_mw(f, t)

  the lowest price is negative:
    rows_of: price_limits
    warning: the Minimum STEM Price is above zero
    hint: give it a negative sign
    formula: |
      minimum_price_is_not_positive(t: Interval): requirement where minimum_stem_price(t) is given =
        minimum_stem_price(t) <= 0

  a test's dates are in order:
    rows_of: capacity_tests
    warning: a test's dates are out of order
    in_order: [[test_window_opens, test_window_closes]]

  a test starts on its day:
    rows_of: capacity_tests
    warning: a test starts outside the Trading Day that it is listed under
    formula: |
      test_starts_on_its_day(f: Facility, d: Day): requirement where test_started(f, d) is given =
        Day of test_started(f, d) is d

  supplementary capacity is offered ahead:
    rows_of: supplementary_offers
    warning: capacity is offered for a day that has passed
    in_order: [[offered, needed_from]]

  a verification follows registration:
    rows_of: verification_tests
    warning: a Verification Test comes before the registration was notified
    in_order: [[registration_notified, verified]]

  a first verification follows registration:
    rows_of: registrations
    warning: a facility's first Verification Test comes before its registration
    in_order: [[registered, first_verified]]

  a Loss Factor is for a June:
    rows_of: loss_factor_returns
    warning: a Loss Factor is listed under a month other than June, so 2.27.1 does not see it
    formula: |
      loss_factor_is_for_june(f: Facility, m: Month): requirement = date of m is date(year of m, 6, 1)

  a de-registration's dates are in order:
    rows_of: deregistrations
    warning: an application to de-register is accepted before it is made
    in_order: [[applied, accepted]]

  an application's dates are in order:
    rows_of: association_applications
    warning: the dates of an application to associate are out of order
    in_order:
      - [received, acknowledged]
      - [received, decided]
      - [received, diagram_forwarded]
      - [contract_start, contract_end]
      - [associated_from, associated_to]

  a change's dates are in order:
    rows_of: association_changes
    warning: an application to change an association is answered before it is received
    in_order: [[received, acknowledged], [received, decided]]

  credit support's dates are in order:
    rows_of: credit_support
    warning: the dates of some Credit Support are out of order
    in_order: [[effective, expires], [lodged, expires], [lodged, impaired]]

  credit support is for one party:
    rows_of: credit_support
    warning: Credit Support names both a participant and an operator, so only the participant has it
    formula: |
      support_is_for_one_party(s: Support): requirement where supported_participant(s) is given =
        supported_operator(s) is not given

  drawn support has a date:
    rows_of: credit_support
    warning: Credit Support has an amount left but no date of impairment, so all of it still counts
    hint: give the day that it was drawn on under `impaired`
    formula: |
      drawn_support_has_a_date(s: Support): requirement
        where amount_left(s) is given and support_amount(s) is given and impaired(s) is not given =
        amount_left(s) is support_amount(s)

  drawn support has less left:
    rows_of: credit_support
    warning: Credit Support has more left than its whole amount
    formula: |
      drawn_support_has_less_left(s: Support): requirement
        where amount_left(s) is given and support_amount(s) is given =
        amount_left(s) <= support_amount(s)

  a replacement is for the same party:
    rows_of: credit_support
    warning: Credit Support is replaced by itself, or by support that is for someone else
    formula: |
      replacement_is_for_same_party(s: Support): requirement where replacement(s) is given =
        let r = replacement(s);
        r is not s
        and (if supported_participant(s) is given
             then supported_participant(r) is given and supported_participant(r) is supported_participant(s)
             else supported_operator(s) is not given
               or (supported_operator(r) is given and supported_operator(r) is supported_operator(s)))

  a charge is on a current deposit:
    rows_of: deposit_charges
    warning: a charge is not for a Security Deposit that is held in that month, so nothing deducts it
    formula: |
      charge_is_on_a_current_deposit(s: Support, m: Month): requirement =
        (support_form(s) is not given or support_form(s) is security_deposit)
        and (effective(s) is not given or start of effective(s) < end of m)
        and (expires(s) is not given or start of expires(s) > start of m)

  a contract's dates are in order:
    rows_of: ncs_contracts
    warning: a contract ends before it starts, or before it is entered into
    in_order: [[starts, ends], [entered, ends]]

  a cycle closes before the contract ends:
    rows_of: ncs_cycles
    warning: a cycle's applications close after the contract has ended
    formula: |
      cycle_closes_before_contract_ends(c: Contract, d: Day): requirement where service_ends(c) is given =
        date of d <= service_ends(c)

  damages are within the contract:
    rows_of: ncs_damages
    warning: damages are for a month in which their contract does not run, so nothing deducts them
    formula: |
      damages_are_within_contract(c: Contract, m: Month): requirement =
        (service_starts(c) is not given or start of service_starts(c) < end of m)
        and (service_ends(c) is not given or end of service_ends(c) > start of m)

  a failure of service is within the contract:
    rows_of: ncs_remedy_requests
    warning: a request to remedy a failure comes before the service starts
    formula: |
      request_follows_start(c: Contract, d: Day): requirement where service_starts(c) is given =
        service_starts(c) <= date of d

  an answer follows its request:
    rows_of: ncs_remedy_requests
    warning: a request to remedy a failure is answered before it is received
    in_order: [[received, answered]]

  a report follows its month:
    rows_of: ncs_reports
    warning: a month is reported on or invoiced before it begins
    in_order: [[trading_month, reported], [trading_month, invoicing_date]]

  a procurement's dates are in order:
    rows_of: procurements
    warning: the steps of a procurement are out of order
    in_order:
      - [interest_closed, tender_announced, invitation_issued, results_announced]
      - [interest_closed, invitation_due, results_due]
      - [interest_closed, certification_due]
      - [interest_closed, costs_determined]
      - [interest_closed, minimum_period_ends]

  a tender's dates are in order:
    rows_of: tenders
    warning: a tenderer is told its result before it tenders
    in_order: [[submitted, result_notified]]

  a day's data follows the day:
    rows_of: operational_data
    warning: a Trading Day's data is provided before the day begins
    in_order: [[trading_day, provided]]
