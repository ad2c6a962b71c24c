format: 2
id: RC_2008_38
title: Prices dispatch under Ancillary Services Contracts
made: 2009-05-12
commences: 2009-06-01 08:00

provisions:
  3.11.8E:
    action: insert
    summary: >
      A contract made for 3.11.8 pays nothing for energy, and only a share of the 3.13.3 values for
      availability.
    evidence: legible
    assumes: The underlining is lost; the public register of rule changes shows the clause to be new.
    formula: |
      contract_scope_is_allowed(x: AncillaryContract): requirement as at entered(x)
        where under_3_11_8(x) =
        not pays_for_energy(x) and priced_under_3_13_3(x)

  6.17.6:
    action: reprint
    summary: Shows the opening of the Dispatch Instruction Payment.
    evidence: legible

  6.17.6(b)(iA):
    action: insert
    summary: A second case in which nothing is paid.
    evidence: reconstructed
    assumes: Only a reference to this paragraph survives, so the facts say whether it applies.
    formula: |
      is_second_exception(f: Facility, t: Interval): yes/no
        where is_registered(f, t) and is_instructed(f, t) =
        paragraph_ia_applies(f, t)

  6.17.6(b)(ii):
    action: replace
    summary: Unless (i) or (iA) applies, the amount is a quantity times a price.
    evidence: legible
    formula: |
      departure_is_paid(f: Facility, t: Interval): yes/no
        where is_registered(f, t) and is_instructed(f, t) =
        not is_on_schedule(f, t) and not is_second_exception(f, t)

  6.17.6(b)(ii)(1): {action: reprint, evidence: legible, summary: Shows the quantity unchanged.}

  6.17.6(b)(ii)(2):
    action: replace
    summary: >
      Three Ancillary Services earn their contract price and the others nothing. Otherwise the price is
      the margin of the applicable price over MCAP.
    evidence: legible
    formula: |
      departure_price(f: Facility, t: Interval): $/MWh
        where is_registered(f, t) and is_instructed(f, t)
          and class(f, t) is one of (scheduled_generator, dispatchable_load) =
        if purpose(f, t) is one of (system_restart, dispatch_support, load_rejection)
        then contract_price(f, t)
        else if purpose(f, t) is other_ancillary_service then 0
        else applicable_price(f, t) - MCAP(t)
