# Results that the words allow and sense does not. A run gives them, and warns.
format: 1
expects:
  network control is part of the instruction:
    of: ncs_mwh
    warning: more network control energy is reported than was instructed
    hint: instructed_mwh is the whole reduction that was asked for, network control included
    formula: |
      ncs_is_within_instruction(f: Facility, t: Interval): requirement
        where is_instructed(f, t) and ncs_mwh(f, t) > 0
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
