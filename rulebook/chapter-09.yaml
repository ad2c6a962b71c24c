format: 2
provisions:
  9.3.4:
    summary: A generator's or load's net metered energy, adjusted to the Reference Node.
    evidence: legible
    formula: |
      metered_schedule(f: Facility, t: Interval): MWh
        where is_registered(f, t) and class(f, t) is not demand_side_programme =
        metered_mwh(f, t) * loss_factor(f, t)

  9.3.7:
    summary: A participant's Consumption Share is its part of all that loads consumed in the month.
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
        class(f, t) is one of
          (non_dispatchable_load, interruptible_load, curtailable_load, dispatchable_load)

  9.12: {evidence: legible, summary: The section on monthly settlement of network control.}

  9.12.1:
    summary: >
      A participant receives the monthly payments under the network control contracts of its registered
      facilities.
    evidence: legible
    formula: |
      MPNCSA(p: Participant, m: Month): $ =
        sum of contract_payment(c, m)
        for c in Contract where is_payable(c, m) and holder(contract_facility(c), m) is p

  9.12.2:
    summary: >
      A Network Operator is charged the monthly payments for registered facilities under the contracts that
      relate to it.
    evidence: reconstructed
    assumes: The formula is lost and only its terms survive; we take it to be their plain sum.
    formula: |
      NONCSA(n: Operator, m: Month): $ =
        sum of contract_payment(c, m) for c in Contract
        where is_payable(c, m) and contract_operator(c) is n

  9.13.1:
    summary: A participant pays three fees on every MWh that it consumes or generates.
    evidence: legible
    formula: |
      MPFSA(p: Participant, m: Month): $ =
        -(market_fee_rate(m) + system_operation_fee_rate(m) + regulator_fee_rate(m))
        * (monthly_participant_load(p, m) + monthly_participant_generation(p, m))

      monthly_participant_generation(p: Participant, m: Month): MWh =
        sum of abs(metered_schedule(f, t))
        for f in Facility and t in Interval of m
        where participant(f, t) is p
          and class(f, t) is one of (scheduled_generator, non_scheduled_generator)

  9.13.1(load):
    summary: Monthly Participant Load, which counts Curtailable Loads.
    evidence: reconstructed
    assumes: Its definition is lost; we take it to mirror that of generation, over the loads of 9.3.7.
    formula: |
      monthly_participant_load(p: Participant, m: Month): MWh =
        sum of abs(metered_schedule(f, t))
        for f in Facility and t in Interval of m
        where participant(f, t) is p and is_contributing_load(f, t)

  9.14.1:
    summary: A participant's Net Monthly Non-STEM Settlement Amount, in seven parts.
    evidence: legible
    assumes: >
      The printed formula is garbled, with MPFSA twice and a fraction bar where the strike-through was. We
      take the older wording to add each of the seven terms once.
    formula: |
      NMNSSA(p: Participant, m: Month): $ =
        RCSA(p, m) + monthly_BSA(p, m) + ASSA(p, m) + COCSA(p, m) + RSA(p, m)
        + MPNCSA(p, m) + MPFSA(p, m)

  9.14.2:
    summary: The Net Monthly Network Operator Settlement Amount is minus the charge under 9.12.2.
    evidence: legible
    formula: |
      NMNOSA(n: Operator, m: Month): $ = -NONCSA(n, m)

  9.18.3(c)(ix)(6):
    summary: A Non-STEM Settlement Statement shows the network control amounts.
    evidence: legible

  9.24.3A(a):
    summary: After a default, four kinds of claim are paid first, and all shrink alike if funds fall short.
    evidence: legible
    assumes: >
      A party's net entitlement limits items ii and iii separately, and before any reduction. A kind of claim
      that is left blank is nil.
    formula: |
      priority_payment(x: Payee, m: Month): $ where has_priority_claim(x, m) =
        if total_amount(m) >= all_priority_claims(m) then priority_claim(x, m)
        else priority_claim(x, m) * total_amount(m) / all_priority_claims(m)

      priority_claim(x: Payee, m: Month): $ where has_priority_claim(x, m) =
        service_fees(x, m) + capacity_and_ancillary_claim(x, m) + ncs_claim(x, m) + repayments(x, m)

      all_priority_claims(m: Month): $ =
        sum of priority_claim(x, m) for x in Payee where has_priority_claim(x, m)

  9.24.3A(a)(ii):
    summary: Supplementary capacity and Ancillary Service payments count, up to the party's net entitlement.
    evidence: legible
    formula: |
      capacity_and_ancillary_claim(x: Payee, m: Month): $ where has_priority_claim(x, m) =
        if capacity_and_ancillary_payments(x, m) is 0 then 0
        else least of (capacity_and_ancillary_payments(x, m), net_amount_payable(x, m))

  9.24.3A(a)(iii):
    summary: Network control payments count, up to the party's net entitlement.
    evidence: legible
    formula: |
      ncs_claim(x: Payee, m: Month): $ where has_priority_claim(x, m) =
        if ncs_payments(x, m) is 0 then 0 else least of (ncs_payments(x, m), net_amount_payable(x, m))
