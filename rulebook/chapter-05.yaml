format: 2
provisions:
  5.1:
    summary: The opening section of Chapter 5, on procuring Network Control Services by tender.
    evidence: legible

  5.1.1:
    summary: A Network Control Service is whatever an operator specifies under 5.2.1.
    evidence: legible

  5.1.2:
    summary: A Network Control Service Contract is made between a participant and the IMO.
    evidence: legible

  5.1.3:
    summary: The IMO contracts only after a tender or, at market start, with the Minister's approval.
    evidence: legible
    assumes: A contract applies from market start if its service starts by 2006-09-21.
    formula: |
      contract_is_authorised(c: Contract): requirement as at contract_entered(c) =
        followed_tender(c) or (service_starts(c) <= 2006-09-21 and minister_approved(c))

  5.1.4: {evidence: legible, summary: The IMO keeps its own costs of procurement down.}
  5.2: {evidence: legible, summary: The section on when network control is procured.}

  5.2.1:
    summary: An operator tells the IMO of a chance to compete with a major upgrade, with its estimates.
    evidence: legible

  5.2.2:
    summary: The operator sets the shortest term of service, which the IMO may lengthen.
    evidence: legible
    assumes: >
      It defines a period and imposes no duty. The formula only says whether a contract that came from a
      tender runs to the end of that period.
    formula: |
      contract_runs_for_minimum_period(c: Contract): yes/no as at contract_entered(c)
        where followed_tender(c) =
        service_ends(c) >= minimum_period_ends(contract_procurement(c))

  5.2.3: {evidence: legible, summary: The IMO asks for expressions of interest.}
  5.2.4: {evidence: legible, summary: What an expression of interest holds.}

  5.2.5:
    summary: An expression of interest binds nobody, and is not needed in order to tender.
    evidence: legible

  5.2.6:
    summary: >
      If nobody can offer the service for under one and a half times the operator's estimate, the IMO tells
      the operator and the respondents that there will be no tender.
    evidence: legible
    formula: |
      no_tender_is_notified(x: Procurement): requirement as at interest_closed(x)
        where not has_viable_provider(x) =
        operator_told(x) and respondents_told(x)

  5.2.7:
    summary: If somebody can, the IMO announces a tender within 10 Business Days of the close, and holds it.
    evidence: legible
    formula: |
      tender_is_announced(x: Procurement): requirement as at interest_closed(x)
        where has_viable_provider(x) =
        tender_announced(x) no later than 10 business days after interest_closed(x) and tender_held(x)

      has_viable_provider(x: Procurement): yes/no as at interest_closed(x) =
        provider_found(x) and lowest_provider_cost(x) < 150% * augmentation_estimate(x)

  5.3: {evidence: legible, summary: The section on Network Control Service Certification.}

  5.3.1:
    summary: Only a Market Participant may seek certification.
    evidence: legible
    assumes: It is checked for each facility that is tendered.
    formula: |
      applicant_is_a_participant(x: Tender): requirement as at submitted(x) where not by_operator(x) =
        applicant_was_participant(x)

  5.3.2:
    summary: A participant that means to tender applies to have its facility certified.
    evidence: legible

  5.3.3: {evidence: legible, summary: The Network Operator needs no certification.}
  5.3.4: {evidence: legible, summary: A facility can be certified before it is registered.}
  5.3.5: {evidence: legible, summary: An applicant gives the information that the procedure asks for.}
  5.3.6: {evidence: legible, summary: The IMO certifies only a level that the facility can be relied on for.}

  5.3.7:
    summary: A certification names the tender, facility, quantity and notice period.
    evidence: legible

  5.3.8:
    summary: Certifications lapse once the tender's results are out.
    evidence: legible
    assumes: >
      It imposes no duty. The formula only says whether the certification was still current when the tender
      was submitted.
    formula: |
      certification_has_not_lapsed(x: Tender): yes/no as at submitted(x) where not by_operator(x) =
        submitted(x) no later than results_announced(tender_procurement(x))

  5.3.9:
    summary: The IMO writes down its certification procedure, and everyone follows it.
    evidence: legible

  5.4: {evidence: legible, summary: The section on tenders for network control.}
  5.4.1: {evidence: legible, summary: The IMO publishes a tender's timetable.}

  5.4.2:
    summary: A participant that tenders has its facility certified by the published date.
    evidence: legible
    formula: |
      tenderer_is_certified(x: Tender): requirement as at submitted(x) where not by_operator(x) =
        certified(x) no later than certification_due(tender_procurement(x))

  5.4.3:
    summary: The IMO invites tenders by the published date.
    evidence: legible
    formula: |
      tenders_are_invited(x: Procurement): requirement as at invitation_due(x)
        where has_viable_provider(x) =
        invitation_issued(x) no later than invitation_due(x)

  5.4.4: {evidence: legible, summary: What an invitation to tender holds.}

  5.4.5:
    summary: A participant or the operator may tender for all of the need or part of it.
    evidence: legible

  5.4.6:
    summary: A participant tenders no more than it is certified for.
    evidence: legible
    formula: |
      tender_is_within_certification(x: Tender): requirement as at submitted(x)
        where not by_operator(x) =
        offered_mw(x) <= certified_mw(x)

  5.4.7:
    summary: A participant's tendered energy price is at most the Alternative Maximum STEM Price.
    evidence: legible
    formula: |
      tender_price_is_within_limit(x: Tender): requirement as at submitted(x)
        where not by_operator(x) =
        offered_energy_price(x) <= alternative_maximum_stem_price(submitted(x))

  5.4.8:
    summary: Tenders are compared on their monthly payment plus a month's expected energy at their price.
    evidence: reconstructed
    assumes: The clause multiplies a price per MWh by hours and gives no quantity, so we multiply by 1 MW.
    adds_over: []
    formula: |
      tender_cost(x: Tender): $ as at submitted(x) =
        offered_availability_payment(x)
        + offered_energy_price(x) * 1 MW * estimated_hours(tender_procurement(x)) / 12

  5.4.9:
    summary: The IMO may refuse any tender, but takes part of one only if the tenderer allowed that.
    evidence: legible
    formula: |
      tender_is_accepted_whole(x: Tender): requirement as at submitted(x) where accepted_mw(x) > 0 =
        accepted_mw(x) is offered_mw(x) or (accepted_mw(x) < offered_mw(x) and part_acceptable(x))

  5.4.10:
    summary: The IMO tells each tenderer its result by the published date.
    evidence: legible
    formula: |
      tenderer_is_told_result(x: Tender): requirement as at results_due(tender_procurement(x)) =
        result_notified(x) no later than results_due(tender_procurement(x))

  5.4.11: {evidence: legible, summary: The IMO and a winning participant sign a contract.}

  5.4.12:
    summary: >
      A winning participant seeks Certified Reserve Capacity for the facility in every cycle that it can.
    evidence: legible
    assumes: >
      The rules on the day that a cycle's applications close govern. The facts say whether the facility was
      eligible.
    formula: |
      tendered_capacity_is_applied_for(c: Contract, d: Day): requirement
        where serves_in_cycle(c, d) and followed_tender(c) and eligible_for_cycle(c, d) =
        applied_for_cycle(c, d)

  5.4.13:
    summary: A contracted facility is registered for as long as it is to give the service.
    evidence: legible
    formula: |
      serving_facility_is_registered(c: Contract, m: Month): requirement
        where start of service_starts(c) < end of m and end of service_ends(c) > start of m =
        no t in Interval of m
        where start of service_starts(c) <= start of t and start of t < end of service_ends(c)
          and not is_registered(contract_facility(c), t)

  5.4.14: {evidence: legible, summary: "The IMO writes down its tender procedure, and everyone follows it."}
  5.5: {evidence: legible, summary: The section on the terms of a network control contract.}

  5.5.1:
    summary: The IMO drafts a standard contract before its first tender.
    evidence: legible
    assumes: >
      A tender process starts on the day that it is announced, and the contract may be ready on that day.
    formula: |
      standard_contract_is_ready(x: Procurement): requirement as at tender_announced(x)
        where has_viable_provider(x) and tender_held(x) =
        standard_contract_developed(x) no later than tender_announced(x)

  5.5.2: {evidence: legible, summary: The IMO consults System Management on the standard terms.}
  5.5.3: {evidence: legible, summary: "What the standard contract covers, its energy price (h) included."}

  5.5.4:
    summary: The IMO may depart from the standard contract, and consults on large departures.
    evidence: legible

  5.6: {evidence: legible, summary: The section on compliance with a network control contract.}
  5.6.1: {evidence: legible, summary: "Each contract sets its own tests, compliance steps and damages."}

  5.6.2:
    summary: After a failure of service, both sides follow the contract's procedure.
    evidence: legible

  5.6.3:
    summary: That procedure has a request, an answer, and then a test or reduced payments.
    evidence: legible

  5.6.3(b):
    summary: A participant that is asked about a failure of service has five Business Days to answer.
    evidence: legible
    formula: |
      failure_is_answered(c: Contract, d: Day): requirement where is_asked_to_remedy(c, d) =
        answered(c, d) no later than 5 business days after date of d

  5.7.1:
    summary: The IMO gives System Management what it needs to dispatch a contract, but no prices.
    evidence: legible

  5.7.2: {evidence: legible, summary: System Management may call on a facility as its contract allows.}
  5.8: {evidence: legible, summary: The section on payments under network control contracts.}

  5.8.1:
    summary: >
      A contract pays its Monthly Availability Payment, less the value of the facility's Capacity Credits and
      any damages, and never less than nothing.
    evidence: legible
    assumes: >
      A contract that runs for part of a month is paid for all of it; supply the amount if yours is not. A
      facility that is not registered holds no Capacity Credits.
    formula: |
      contract_payment(c: Contract, m: Month): $ where contract_runs_during(c, m) =
        greatest of (
          0,
          monthly_availability_payment(c)
          - (if is_registered_during(contract_facility(c), m)
             then capacity_credits_mw(contract_facility(c), first_interval(contract_facility(c), m))
                  * monthly_reserve_capacity_price(m)
             else 0)
          - (if owes_damages(c, m) then liquidated_damages(c, m) else 0)
        )

      contract_runs_during(c: Contract, m: Month): yes/no =
        start of service_starts(c) < end of m and end of service_ends(c) > start of m

      is_payable(c: Contract, m: Month): yes/no =
        # Section 9.12 settles the payment only for a Registered Facility.
        contract_runs_during(c, m) and is_registered_during(contract_facility(c), m)

  5.8.2: {evidence: legible, summary: The IMO pays the participant the monthly amount.}
  5.8.3: {evidence: legible, summary: The Network Operator pays the IMO the monthly amount.}
  5.8.4: {evidence: legible, summary: The IMO may bill the operator in advance for the costs of procurement.}

  5.8.5:
    summary: The IMO's costs of a procurement, less what the operator paid in advance.
    evidence: legible
    formula: |
      procurement_balance(x: Procurement): $ as at costs_determined(x) =
        interest_costs(x) + certification_costs(x) + tender_costs(x) - advance_received(x)

  5.8.6:
    summary: The operator pays the IMO a balance that is positive.
    evidence: reconstructed
    assumes: It cites 5.8.4, where it evidently means 5.8.5.
    formula: |
      balance_owed_by_operator(x: Procurement): $ as at costs_determined(x) =
        greatest of (0, procurement_balance(x))

  5.8.7:
    summary: The IMO pays the operator a balance that is negative.
    evidence: reconstructed
    assumes: It cites 5.8.4, where it evidently means 5.8.5.
    formula: |
      balance_owed_to_operator(x: Procurement): $ as at costs_determined(x) =
        greatest of (0, -procurement_balance(x))

  5.8.8: {evidence: legible, summary: A disputed invoice goes to the dispute process.}
  5.9.1: {evidence: legible, summary: What the IMO passes to settlement about network control payments.}

  5.9.1(a):
    summary: Settlement is told each monthly contract payment, who gets it and who funds it.
    evidence: legible

  5.9.1(b)(i): {evidence: legible, summary: Settlement is told the energy prices in each contract.}
