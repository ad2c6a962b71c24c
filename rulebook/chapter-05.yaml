format: 1
provisions:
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

  5.4.2:
    summary: A participant that tenders has its facility certified by the published date.
    evidence: legible
    formula: |
      tenderer_is_certified(x: Tender): requirement as at submitted(x) where not by_operator(x) =
        certified(x) no later than certification_due(tender_procurement(x))

  5.4.6:
    summary: A participant tenders no more than it is certified for.
    evidence: legible
    formula: |
      tender_is_within_certification(x: Tender): requirement as at submitted(x) where not by_operator(x) =
        offered_mw(x) <= certified_mw(x)

  5.4.7:
    summary: A participant's tendered energy price is at most the Alternative Maximum STEM Price.
    evidence: legible
    formula: |
      tender_price_is_within_limit(x: Tender): requirement as at submitted(x) where not by_operator(x) =
        offered_energy_price(x) <= alternative_maximum_stem_price(submitted(x))

  5.4.8:
    summary: Tenders are compared on their monthly payment plus a month's expected energy at their price.
    evidence: reconstructed
    assumes: The clause multiplies a price per MWh by hours and gives no quantity, so we multiply by 1 MW.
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

  5.6.3(b):
    summary: A participant that is asked about a failure of service has five Business Days to answer.
    evidence: legible
    formula: |
      failure_is_answered(c: Contract, d: Day): requirement where is_asked_to_remedy(c, d) =
        answered(c, d) no later than 5 business days after date of d

  5.8.1:
    summary: >
      A contract pays its Monthly Availability Payment, less the value of the facility's Capacity Credits
      and any damages, and never less than nothing.
    evidence: legible
    assumes: A contract that runs for part of a month is paid for all of it. Supply the amount if not.
    formula: |
      contract_payment(c: Contract, m: Month): $ where is_payable(c, m) =
        greatest of (
          0,
          monthly_availability_payment(c)
          - capacity_credits_mw(contract_facility(c), first_interval(contract_facility(c), m))
            * monthly_reserve_capacity_price(m)
          - liquidated_damages(c, m)
        )

      is_payable(c: Contract, m: Month): yes/no =
        start of service_starts(c) < end of m and end of service_ends(c) > start of m
        and is_registered_during(contract_facility(c), m)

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
