format: 2
id: RC_2010_11
title: Moves Network Control Service Contracts from the IMO to Network Operators
made: 2011-04-08
commences: 2011-07-01 08:00

provisions:
  2.1.2(e): {action: repeal, evidence: legible, summary: Struck out.}

  2.8.13:
    action: replace
    summary: "Protected Provisions: the clauses that are specially guarded against change."
    evidence: legible
    lists: [
      1.1 to 1.3, 1.5 to 1.9,
      2.1 to 2.24, 2.28, 2.31.1, 2.31.3, 2.31.5(a), 2.31.6, 2.34.1, 2.36.1,
      3.15, 3.18.18, 3.18.19,
      4.1.4 to 4.1.12, 4.1.15 to 4.1.19, 4.1.21, 4.1.22, 4.1.24, 4.1.27, 4.5.10, 4.5.11, 4.5.15 to 4.5.20,
      4.13.10, 4.13.10A, 4.13.11, 4.13.11A, 4.13.11B, 4.16, 4.24.1, 4.24.2, 4.24.12,
      9.16.3, 9.16.4, 9.20.2,
      10.1.1, 10.1.2, 10.2.1, 10.3, 10.4]

  2.8.13(e): {action: repeal, evidence: legible, summary: Struck out.}

  2.17.1:
    action: replace
    summary: >
      Reviewable Decisions: the clauses under which a decision of the IMO can be reviewed.
    evidence: legible
    assumes: >
      Items (a) to (g) are left out of our copy, so a clause that is not listed may still be reviewable.
    lists: [2.37.1 to 2.37.3, 4.9.9, 4.15.1, 4.27.7, 4.28.7, 10.2.1]
    lists_all: no

  2.17.1(i): {action: repeal, evidence: legible, summary: Struck out.}
  2.17.1(n): {action: repeal, evidence: legible, summary: Struck out.}
  2.17.1(o): {action: repeal, evidence: legible, summary: Struck out.}

  2.22.1:
    action: reword
    summary: The IMO's services are market operation, administration and planning.
    evidence: reconstructed
    assumes: The mark-up is lost; we take the mention of Chapter 5 to be what goes.

  2.37.6: {action: repeal, evidence: legible, summary: Struck out.}
  2.37.7: {action: repeal, evidence: legible, summary: Struck out.}

  2.37.8:
    action: reword
    summary: The IMO tells each participant its Credit Limit and how it was worked out.
    evidence: reconstructed
    assumes: The mark-up is lost; we take the mentions of Network Operators to be what goes.

  2.38.1:
    action: replace
    summary: A participant that fails the credit criteria keeps Credit Support up to its Credit Limit.
    evidence: reconstructed
    assumes: >
      The mark-up is lost; we take the mentions of Network Operators to be what goes. From the day that
      support is impaired, only its amount_left counts. The Business Day that 2.38.3 allows does not excuse a
      gap.
    adds_over: []
    formula: |
      participant_is_supported(p: Participant, d: Day): requirement
        where not meets_credit_criteria(p, d) =
        (sum of cover(s, d) for s in Support
         where not is_for_operator(s) and supported_participant(s) is p and is_current(s, d))
        >= credit_limit(p, d)

      required_support(s: Support, d: Day): $ =
        if is_for_operator(s) then 0
        else if meets_credit_criteria(supported_participant(s), d) then 0
        else credit_limit(supported_participant(s), d)

  2.38.2:
    action: reword
    restates: yes
    summary: >
      A participant's Credit Support is replaced in full at least 10 Business Days before it runs out, with no
      gap in cover.
    evidence: reconstructed
    assumes: The mark-up is lost; we take the mentions of Network Operators to be what goes.

  2.38.3:
    action: reword
    restates: yes
    summary: >
      A participant's Credit Support that is outgrown, invalid or drawn on is replaced in full within a
      Business Day.
    evidence: reconstructed
    assumes: The mark-up is lost; we take the mentions of Network Operators to be what goes.

  2.38.4:
    action: reword
    summary: A participant's Credit Support is a written guarantee or a cash Security Deposit.
    evidence: reconstructed
    assumes: The mark-up is lost; we take the mentions of Network Operators to be what goes.

  2.38.4(a)(i):
    action: reprint
    summary: Shows the item unchanged.
    evidence: legible

  2.38.5:
    action: replace
    summary: >
      A participant's Security Deposit earns daily interest at the Bank Bill Rate, paid monthly less the
      IMO's costs.
    evidence: reconstructed
    assumes: >
      The clause gives no day count. We take simple interest for each day of cover, over a 365-day year.
      The mark-up is lost too; we take the mention of Network Operators to be what goes.
    formula: |
      deposit_interest(s: Support, m: Month): $
        where support_form(s) is security_deposit and not is_for_operator(s)
          and (any d in Day of m where is_current(s, d)) =
        (sum of cover(s, d) * bank_bill_rate(d) / 365 for d in Day of m where is_current(s, d))
        - (if is_charged(s, m) then deposit_charges(s, m) else 0)

  5.1:
    action: reword
    summary: The opening section of Chapter 5, on Network Control Services.
    evidence: reconstructed
    assumes: The mark-up of the headings is lost.

  5.1.1:
    action: reword
    summary: A Network Control Service is local generation or demand management in place of a network upgrade.
    evidence: legible

  5.1.2:
    action: reword
    summary: A Network Control Service Contract is made between a participant and a Network Operator.
    evidence: legible

  5.1.3: {action: repeal, evidence: legible, summary: Struck out.}
  5.1.4: {action: repeal, evidence: legible, summary: Struck out.}
  5.2: {action: repeal, evidence: legible, summary: Struck out.}
  5.2.1: {action: repeal, evidence: legible, summary: Struck out.}
  5.2.2: {action: repeal, evidence: legible, summary: Struck out.}
  5.2.3: {action: repeal, evidence: legible, summary: Struck out.}
  5.2.4: {action: repeal, evidence: legible, summary: Struck out.}
  5.2.5: {action: repeal, evidence: legible, summary: Struck out.}
  5.2.6: {action: repeal, evidence: legible, summary: Struck out.}
  5.2.7: {action: repeal, evidence: legible, summary: Struck out.}

  5.2A:
    action: insert
    summary: The section on registering and certifying contracted facilities.
    evidence: legible

  5.2A.1:
    action: insert
    summary: A contracted facility is registered for as long as it is to give the service.
    evidence: legible
    formula: |
      contracted_facility_is_registered(c: Contract, m: Month): requirement
        where any t in Interval of m where is_in_service(c, t) =
        no t in Interval of m where is_in_service(c, t) and not is_registered(contract_facility(c), t)

      is_in_service(c: Contract, t: Interval): yes/no =
        start of service_starts(c) <= start of t and start of t < end of service_ends(c)

  5.2A.2:
    action: insert
    summary: A contracted participant seeks Certified Reserve Capacity in every cycle that it can.
    evidence: legible
    assumes: >
      The rules on the day that a cycle's applications close govern. The facts say whether the facility was
      eligible.
    formula: |
      contracted_capacity_is_applied_for(c: Contract, d: Day): requirement
        where serves_in_cycle(c, d) and eligible_for_cycle(c, d) =
        applied_for_cycle(c, d)

  5.3: {action: repeal, evidence: legible, summary: Struck out.}
  5.3.1: {action: repeal, evidence: legible, summary: Struck out.}
  5.3.2: {action: repeal, evidence: legible, summary: Struck out.}
  5.3.3: {action: repeal, evidence: legible, summary: Struck out.}
  5.3.4: {action: repeal, evidence: legible, summary: Struck out.}
  5.3.5: {action: repeal, evidence: legible, summary: Struck out.}
  5.3.6: {action: repeal, evidence: legible, summary: Struck out.}
  5.3.7: {action: repeal, evidence: legible, summary: Struck out.}
  5.3.8: {action: repeal, evidence: legible, summary: Struck out.}
  5.3.9: {action: repeal, evidence: legible, summary: Struck out.}
  5.3A: {action: insert, evidence: legible, summary: The section on what a Network Operator must disclose.}

  5.3A.1:
    action: insert
    summary: An operator gives the IMO a contract's details at least 20 Business Days before it takes effect.
    evidence: legible
    assumes: >
      Whether it did so as soon as practicable is a matter of judgement, and is not checked. It does not
      bind where the deadline fell before the clause commenced.
    formula: |
      contract_is_notified(c: Contract): requirement
        as at 20 business days before service_starts(c) =
        details_given(c) no later than 20 business days before service_starts(c)

  5.3A.2:
    action: insert
    summary: The operator tells the IMO promptly when those details change.
    evidence: legible

  5.3A.3:
    action: insert
    summary: The operator gives System Management what it needs to dispatch a contract.
    evidence: legible

  5.3A.4:
    action: insert
    summary: The operator tells System Management promptly when that changes.
    evidence: legible

  5.4: {action: repeal, evidence: legible, summary: Struck out.}
  5.4.1: {action: repeal, evidence: legible, summary: Struck out.}
  5.4.2: {action: repeal, evidence: legible, summary: Struck out.}
  5.4.3: {action: repeal, evidence: legible, summary: Struck out.}
  5.4.4: {action: repeal, evidence: legible, summary: Struck out.}
  5.4.5: {action: repeal, evidence: legible, summary: Struck out.}
  5.4.6: {action: repeal, evidence: legible, summary: Struck out.}
  5.4.7: {action: repeal, evidence: legible, summary: Struck out.}
  5.4.8: {action: repeal, evidence: legible, summary: Struck out.}
  5.4.9: {action: repeal, evidence: legible, summary: Struck out.}
  5.4.10: {action: repeal, evidence: legible, summary: Struck out.}
  5.4.11: {action: repeal, evidence: legible, summary: Struck out.}
  5.4.12: {action: repeal, evidence: legible, summary: Struck out.}
  5.4.13: {action: repeal, evidence: legible, summary: Struck out.}
  5.4.14: {action: repeal, evidence: legible, summary: Struck out.}
  5.5: {action: repeal, evidence: legible, summary: Struck out.}
  5.5.1: {action: repeal, evidence: legible, summary: Struck out.}
  5.5.2: {action: repeal, evidence: legible, summary: Struck out.}
  5.5.3: {action: repeal, evidence: legible, summary: Struck out.}
  5.5.4: {action: repeal, evidence: legible, summary: Struck out.}
  5.6: {action: repeal, evidence: legible, summary: Struck out.}
  5.6.1: {action: repeal, evidence: legible, summary: Struck out.}
  5.6.2: {action: repeal, evidence: legible, summary: Struck out.}
  5.6.3: {action: repeal, evidence: legible, summary: Struck out.}
  5.6.3(b): {action: repeal, evidence: legible, summary: Struck out.}
  5.7.1: {action: repeal, evidence: legible, summary: Struck out.}

  5.7.2:
    action: reword
    summary: System Management may call on a facility as its contract allows, going by the operator's advice.
    evidence: legible

  5.8: {action: repeal, evidence: legible, summary: Struck out.}
  5.8.1: {action: repeal, evidence: legible, summary: Struck out.}
  5.8.2: {action: repeal, evidence: legible, summary: Struck out.}
  5.8.3: {action: repeal, evidence: legible, summary: Struck out.}
  5.8.4: {action: repeal, evidence: legible, summary: Struck out.}
  5.8.5: {action: repeal, evidence: legible, summary: Struck out.}
  5.8.6: {action: repeal, evidence: legible, summary: Struck out.}
  5.8.7: {action: repeal, evidence: legible, summary: Struck out.}
  5.8.8: {action: repeal, evidence: legible, summary: Struck out.}

  5.9.1:
    action: reword
    summary: The IMO tells settlement who gets each network control energy payment.
    evidence: legible

  5.9.1(a): {action: repeal, evidence: legible, summary: Struck out.}
  5.9.1(b)(i): {action: repeal, evidence: legible, summary: Struck out.}

  5.9.2:
    action: insert
    summary: An operator gets a month's dispatched quantities by 17:00 on that month's Invoicing Date.
    evidence: legible
    assumes: >
      It binds from the Trading Month of July 2011, for each month with energy dispatched under the operator's
      contracts.
    formula: |
      quantities_are_reported(n: Operator, m: Month): requirement where is_owed_report(n, m) =
        reported(n, m) no later than 17:00 on invoicing_date(n, m)

      is_owed_report(n: Operator, m: Month): yes/no =
        has_report_row(n, m)
        or (any c in Contract and t in Interval of m
            where contract_operator(c) is n and is_dispatched_under(c, contract_facility(c), t))

  5.9.3:
    action: insert
    summary: The report gives each contract's quantity, price and their product, by facility and interval.
    evidence: legible
    formula: |
      reported_amount(c: Contract, f: Facility, t: Interval): $
        where is_dispatched_under(c, f, t) =
        reported_quantity(c, f, t) * reported_price(c, f, t)

      is_dispatched_under(c: Contract, f: Facility, t: Interval): yes/no =
        gives_ncs(f, t) and ncs_contract(f, t) is c

  5.9.3(b):
    action: insert
    summary: The quantity reported is that of 6.17.6(e)(i).
    evidence: legible
    formula: |
      reported_quantity(c: Contract, f: Facility, t: Interval): MWh
        where is_dispatched_under(c, f, t) =
        ncs_quantity(f, t)

  5.9.3(c):
    action: insert
    summary: The price reported is that of 6.17.6(e)(ii).
    evidence: legible
    formula: |
      reported_price(c: Contract, f: Facility, t: Interval): $/MWh
        where is_dispatched_under(c, f, t) =
        ncs_energy_price(f, t)

  6.17.6:
    action: reprint
    summary: Shows the opening of the Dispatch Instruction Payment.
    evidence: legible

  6.17.6(d)(i):
    action: replace
    summary: The quantity is the reduction that was instructed, apart from any for network control.
    evidence: legible
    formula: |
      curtailment_quantity(f: Facility, t: Interval): MWh where is_curtailed(f, t) =
        requested_curtailment(f, t) - ncs_mwh(f, t)

  6.17.6(d)(ii): {action: reprint, evidence: legible, summary: Changes only the punctuation.}
  6.17.6(e)(i): {action: reprint, evidence: legible, summary: Changes only a capital letter.}

  6.17.6(e)(ii):
    action: replace
    summary: Extra output for network control earns the market price; reduced consumption earns nothing.
    evidence: legible
    formula: |
      ncs_energy_price(f: Facility, t: Interval): $/MWh where gives_ncs(f, t) =
        if ncs_direction(f, t) is increase_output then MCAP(t) else 0

  7.1.1(m):
    action: reword
    summary: System Management keeps the network control contract data that operators send.
    evidence: legible

  7.6.1A:
    action: insert
    summary: >
      Where network control would help to meet the dispatch criteria, it is dispatched ahead of any other
      arrangement.
    evidence: legible
    assumes: >
      The facts say whether the service would help. A contract is passed over if it is not called on in an
      interval in which another instruction is given.
    formula: |
      ncs_has_priority(f: Facility, t: Interval): requirement
        where was_considered(f, t) and would_assist(f, t) =
        gives_ncs(f, t)
        or (no g in Facility
            where is_registered(g, t) and is_instructed(g, t) and not gives_ncs(g, t))

  7.6.6(c):
    action: reword
    summary: >
      System Management may instruct a participant under a network control contract, as the operator
      describes it.
    evidence: legible
    assumes: It cites 5.2A.4, which does not exist; 5.3A.4 is evidently meant.

  7.13.1: {action: reprint, evidence: legible, summary: Shows the deadline unchanged.}

  7.13.1(dB):
    action: reword
    summary: The data includes the network control quantity that each facility was told to deliver.
    evidence: legible

  9.12: {action: repeal, evidence: legible, summary: Struck out.}
  9.12.1: {action: repeal, evidence: legible, summary: Struck out.}
  9.12.2: {action: repeal, evidence: legible, summary: Struck out.}

  9.14.1:
    action: replace
    summary: A participant's Net Monthly Non-STEM Settlement Amount, in six parts.
    evidence: reconstructed
    assumes: >
      The mark-up has come out as a fraction, with MPNCSA and MPFSA over MPFSA. We take MPNCSA to be struck
      out, since 9.12.1 is repealed, and MPFSA to stay.
    formula: |
      NMNSSA(p: Participant, m: Month): $ =
        RCSA(p, m) + monthly_BSA(p, m) + ASSA(p, m) + COCSA(p, m) + RSA(p, m) + MPFSA(p, m)

  9.14.2: {action: repeal, evidence: legible, summary: Struck out.}
  9.18.3(c)(ix)(6): {action: repeal, evidence: legible, summary: Struck out.}

  9.24.3A(a):
    action: replace
    summary: After a default, three kinds of claim are paid first, and all shrink alike if funds fall short.
    evidence: legible
    assumes: >
      A party's net entitlement limits item ii before any reduction. A kind of claim that is left blank is
      nil.
    formula: |
      priority_payment(x: Payee, m: Month): $ where has_priority_claim(x, m) =
        if total_amount(m) >= all_priority_claims(m) then priority_claim(x, m)
        else priority_claim(x, m) * total_amount(m) / all_priority_claims(m)

      priority_claim(x: Payee, m: Month): $ where has_priority_claim(x, m) =
        service_fees(x, m) + capacity_and_ancillary_claim(x, m) + repayments(x, m)

      all_priority_claims(m: Month): $ =
        sum of priority_claim(x, m) for x in Payee where has_priority_claim(x, m)

  9.24.3A(a)(iii): {action: repeal, evidence: legible, summary: Struck out.}
  10.5.1(vC): {action: reprint, evidence: legible, summary: Shows the item unchanged.}

  10.5.1(vD):
    action: insert
    summary: Network control energy is published once its month is settled.
    evidence: legible

  Appendix 1:
    action: reword
    summary: >
      Standing Data: what the IMO holds about each facility.
    evidence: legible

  Appendix 1(k)(ii):
    action: reword
    summary: A contracted facility's operator, contract identifier, and any bar on aggregation.
    evidence: legible

  Appendix 1(k)(iii): {action: reprint, evidence: legible, summary: Shows the item unchanged.}

  Credit Limit:
    action: reword
    summary: The amount set for a participant under 2.37.4.
    evidence: reconstructed
    assumes: The mark-up is lost; we take the operator's limit to go with 2.37.6.

  Monthly Availability Payment:
    action: repeal
    summary: Struck out.
    evidence: reconstructed
    assumes: The mark-up is lost; we take it to go with the clauses that used it.

  Network Control Service Certification:
    action: repeal
    summary: Struck out.
    evidence: reconstructed
    assumes: The mark-up is lost; we take it to go with the clauses that used it.

  Network Control Service Contract:
    action: reword
    summary: A participant's contract with a Network Operator to give network control.
    evidence: legible

  Prudential Obligations:
    action: reword
    summary: A participant's duties under 2.37 to 2.43.
    evidence: reconstructed
    assumes: The mark-up is lost; we take the mentions of Network Operators to be what goes.
