format: 2
provisions:
  2.1.2(e): {evidence: legible, summary: The IMO runs tenders for network control and signs the contracts.}

  2.8.13:
    summary: "Protected Provisions: the clauses that are specially guarded against change."
    evidence: legible
    lists: [
      1.1 to 1.3, 1.5 to 1.9,
      2.1 to 2.24, 2.28, 2.31.1, 2.31.3, 2.31.5(a), 2.31.6, 2.34.1, 2.36.1,
      3.15, 3.18.18, 3.18.19,
      4.1.4 to 4.1.12, 4.1.15 to 4.1.19, 4.1.21, 4.1.22, 4.1.24, 4.1.27, 4.5.10, 4.5.11, 4.5.15 to 4.5.20,
      4.13.10, 4.13.10A, 4.13.11, 4.13.11A, 4.13.11B, 4.16, 4.24.1, 4.24.2, 4.24.12,
      5.2.3, 5.2.7, 5.5.1,
      9.16.3, 9.16.4, 9.20.2,
      10.1.1, 10.1.2, 10.2.1, 10.3, 10.4]

  2.8.13(e): {evidence: legible, summary: Protects three clauses of Chapter 5.}

  2.17.1:
    summary: >
      Reviewable Decisions: the clauses under which a decision of the IMO can be reviewed.
    evidence: legible
    assumes: >
      Items (a) to (g) are left out of our copy, so a clause that is not listed may still be reviewable.
    lists: [2.37.1 to 2.37.3, 2.37.6, 2.37.7, 4.9.9, 4.15.1, 4.27.7, 4.28.7, 5.2.6, 5.2.7, 5.3.6, 10.2.1]
    lists_all: no

  2.17.1(i): {evidence: legible, summary: A Network Operator's Credit Limit is reviewable.}
  2.17.1(n): {evidence: legible, summary: The decision whether to hold a tender is reviewable.}
  2.17.1(o): {evidence: legible, summary: Certification for network control is reviewable.}

  2.22.1:
    summary: The IMO's services are market operation, administration and planning, Chapter 5 included.
    evidence: legible

  2.27: {evidence: supplied, summary: The section on Loss Factors.}

  2.27.1:
    summary: Network Operators give the IMO a Loss Factor for each generator and load by 1 June every year.
    evidence: reconstructed
    assumes: >
      The list breaks off after (d); we take it to go on to Curtailable and Dispatchable Loads. It binds for
      facilities that are registered on 1 June.
    formula: |
      loss_factor_is_provided(f: Facility, m: Month): requirement
        where date of m is date(year of m, 6, 1) and is_registered(f, m)
          and class(f, m) is not demand_side_programme =
        loss_factor_provided(f, m) no later than date of m

  2.29.8A:
    summary: Interruptible, Curtailable and Dispatchable Loads need an interval meter.
    evidence: legible
    formula: |
      load_is_metered(f: Facility, m: Month): requirement
        where any t in Interval of m where needs_interval_meter(f, t) =
        no t in Interval of m where needs_interval_meter(f, t) and not has_interval_meter(f, t)

      needs_interval_meter(f: Facility, t: Interval): yes/no =
        is_registered(f, t)
        and class(f, t) is one of (interruptible_load, curtailable_load, dispatchable_load)

  2.29.8B:
    summary: A new Curtailable Load has a Verification Test in its first 20 Business Days.
    evidence: legible
    formula: |
      new_load_is_verified(f: Facility, d: Day): requirement
        where is_newly_registered(f, d)
          and registered_class(f, d) is one of (curtailable_load, demand_side_programme) =
        first_verified(f, d) no later than 20 business days after date of d

  2.29.9A:
    summary: A load or programme that needs over four hours' notice cannot be registered after 1 April 2009.
    evidence: legible
    formula: |
      notice_allows_registration(f: Facility, d: Day): requirement
        where is_newly_registered(f, d)
          and registered_class(f, d) is one of (curtailable_load, demand_side_programme)
          and date of d > 2009-04-01 =
        minimum_notice_hours(f, d) <= 4 h

  2.29.9B:
    summary: A Curtailable Load's notice period of under four hours may rise only as far as four.
    evidence: legible
    assumes: The period in force just before the change stands for the registered one.
    formula: |
      short_notice_stays_short(f: Facility, d: Day): requirement
        where changes_notice(f, d) and old_notice_hours(f, d) < 4 h =
        new_notice_hours(f, d) <= 4 h

  2.29.9C:
    summary: A Curtailable Load's notice period of four hours or more may not rise at all.
    evidence: legible
    assumes: The period in force just before the change stands for the registered one.
    formula: |
      long_notice_does_not_rise(f: Facility, d: Day): requirement
        where changes_notice(f, d) and old_notice_hours(f, d) >= 4 h =
        new_notice_hours(f, d) <= old_notice_hours(f, d)

  2.30.3:
    summary: One participant's Curtailable Loads may pool their hours of availability.
    evidence: legible

  2.30.5: {evidence: supplied, summary: When the IMO may let facilities be aggregated.}

  2.30B.2:
    summary: >
      An Intermittent Load has a network agreement, and is Interruptible, Curtailable or Non-Dispatchable.
    evidence: legible
    assumes: Paragraphs (a) and (b) are not in our copy, so the facts say whether they are met.
    formula: |
      intermittent_load_is_eligible(f: Facility, d: Day): requirement
        where becomes_intermittent_load(f, d) =
        meets_earlier_conditions(f, d) and has_network_agreement(f, d)
        and intermittent_class(f, d) is one of
          (interruptible_load, curtailable_load, non_dispatchable_load)

  2.30B.5:
    summary: A customer may seek Intermittent Load status when it or its load registers.
    evidence: legible

  2.33.1: {evidence: legible, summary: What an applicant gives to register as a Rule Participant.}

  2.33.4(d)(ii):
    summary: >
      A facility that can never run again is de-registered on the day that its application is accepted, unless
      it is a programme that gives a month's notice instead.
    evidence: reconstructed
    assumes: >
      The items of (d) are alternatives, and item i is lost. We take it to offer such a facility no other
      date. Here any programme may use item iii, however it was registered.
    formula: |
      inoperable_facility_ends_on_acceptance(f: Facility, d: Day): requirement
        where applies_to_deregister(f, d) and permanently_inoperable(f, d) =
        (is_programme(f, Interval of start of d) and proposed_date(f, d) >= 1 month after date of d)
        or proposed_date(f, d) is deregistration_accepted(f, d)

  2.33.4(d)(iii):
    summary: A Curtailable Load registered as part of a programme gives a month's notice to de-register.
    evidence: legible
    formula: |
      deregistration_gives_a_month(f: Facility, d: Day): requirement
        where applies_to_deregister(f, d) and is_programme(f, Interval of start of d)
          and not permanently_inoperable(f, d) and registered_under_4_8_3(f, d) =
        proposed_date(f, d) >= 1 month after date of d

  2.37.6:
    summary: A Network Operator's Credit Limit is the most that its contracts could cost over 70 days.
    evidence: reconstructed
    assumes: >
      The clause gives no formula. At most three monthly payments fall in any 70 days, so we take three
      Monthly Availability Payments, with nothing deducted, for each contract that is running on the day. A
      contract that spans fewer months counts only those.
    adds_over: [operator]
    formula: |
      operator_credit_limit(n: Operator, d: Day): $ =
        sum of monthly_availability_payment(c) * payments_in_70_days(c)
        for c in Contract
        where contract_operator(c) is n and service_starts(c) <= date of d
          and date of d <= service_ends(c)

      payments_in_70_days(c: Contract): number =
        if Month of service_ends(c) is Month of service_starts(c) then 1
        else if Month of service_ends(c) is Month of (1 month after service_starts(c)) then 2
        else 3

  2.37.7:
    summary: The IMO reviews an operator's Credit Limit whenever one of its contracts starts or ends.
    evidence: legible

  2.37.8:
    summary: The IMO tells participants and funding operators their Credit Limit and its basis.
    evidence: legible

  2.38.1:
    summary: >
      A participant or funding operator that fails the credit criteria keeps Credit Support up to its Credit
      Limit.
    evidence: legible
    assumes: >
      From the day that support is impaired, only its amount_left counts. The Business Day that 2.38.3 allows
      does not excuse a gap.
    adds_over: []
    formula: |
      participant_is_supported(p: Participant, d: Day): requirement
        where not meets_credit_criteria(p, d) =
        (sum of cover(s, d) for s in Support
         where not is_for_operator(s) and supported_participant(s) is p and is_current(s, d))
        >= credit_limit(p, d)

      operator_is_supported(n: Operator, d: Day): requirement
        where operator_credit_limit(n, d) > 0 and not operator_meets_criteria(n, d) =
        (sum of cover(s, d) for s in Support
         where is_for_operator(s) and supported_operator(s) is n and is_current(s, d))
        >= operator_credit_limit(n, d)

      required_support(s: Support, d: Day): $ =
        if is_for_operator(s)
        then (if operator_meets_criteria(supported_operator(s), d) then 0
              else operator_credit_limit(supported_operator(s), d))
        else if meets_credit_criteria(supported_participant(s), d) then 0
        else credit_limit(supported_participant(s), d)

  2.38.2:
    summary: >
      Credit Support is replaced in full at least 10 Business Days before it runs out, with no gap in cover.
    evidence: legible
    assumes: >
      One replacement must reach the whole of the required level, and take effect in time. Support that is
      impaired falls under 2.38.3 alone.
    formula: |
      expiring_support_is_replaced(s: Support): requirement as at expires(s)
        where expires(s) is given and impaired(s) is not given
          and required_support(s, Day of expires(s)) > 0 =
        lodged(replacement(s)) no later than 10 business days before expires(s)
        and effective(replacement(s)) <= expires(s)
        and support_amount(replacement(s)) >= required_support(s, Day of expires(s))

  2.38.3:
    summary: Credit Support that is outgrown, invalid or drawn on is replaced in full within a Business Day.
    evidence: legible
    assumes: One replacement must reach the whole of the required level, and take effect in time.
    formula: |
      impaired_support_is_replaced(s: Support): requirement as at impaired(s)
        where impaired(s) is given and required_support(s, Day of impaired(s)) > 0 =
        lodged(replacement(s)) no later than 1 business day after impaired(s)
        and effective(replacement(s)) no later than 1 business day after impaired(s)
        and support_amount(replacement(s)) >= required_support(s, Day of impaired(s))

  2.38.4:
    summary: A participant's or operator's Credit Support is a guarantee or a cash Security Deposit.
    evidence: legible

  2.38.4(a)(i):
    summary: >
      A guarantee comes from a provider that meets the credit criteria and is not itself a Market Participant.
    evidence: legible
    assumes: The provider is judged when the guarantee is lodged. A later lapse falls under 2.38.3.
    formula: |
      guarantor_is_acceptable(s: Support): requirement as at lodged(s)
        where support_form(s) is guarantee =
        provider_meets_criteria(s) and not provider_is_participant(s)

  2.38.5:
    summary: A Security Deposit earns daily interest at the Bank Bill Rate, paid monthly less the IMO's costs.
    evidence: reconstructed
    assumes: >
      The clause gives no day count. We take simple interest for each day of cover, over a 365-day year.
    formula: |
      deposit_interest(s: Support, m: Month): $
        where support_form(s) is security_deposit and (any d in Day of m where is_current(s, d)) =
        (sum of cover(s, d) * bank_bill_rate(d) / 365 for d in Day of m where is_current(s, d))
        - (if is_charged(s, m) then deposit_charges(s, m) else 0)
