format: 1
id: RC_2010_11
title: Moves Network Control Service Contracts from the IMO to Network Operators
made: 2011-04-08
commences: 2011-07-01 08:00

provisions:
  2.8.13:
    action: replace
    summary: Which clauses are Protected Provisions. None in Chapter 5 is any longer.
    evidence: legible
    lists: [
      1.1 to 1.3, 1.5 to 1.9,
      2.1 to 2.24, 2.28, 2.31.1, 2.31.3, 2.31.5(a), 2.31.6, 2.34.1, 2.36.1,
      3.15, 3.18.18, 3.18.19,
      4.1.4 to 4.1.12, 4.1.15 to 4.1.19, 4.1.21, 4.1.22, 4.1.24, 4.1.27, 4.5.10, 4.5.11, 4.5.15 to 4.5.20,
      4.13.10, 4.13.10A, 4.13.11, 4.13.11A, 4.13.11B, 4.16, 4.24.1, 4.24.2, 4.24.12,
      9.16.3, 9.16.4, 9.20.2,
      10.1.1, 10.1.2, 10.2.1, 10.3, 10.4]

  6.17.6(d)(i):
    action: replace
    summary: The quantity is the reduction that was instructed, apart from any for network control.
    evidence: legible
    formula: |
      curtailment_quantity(f: Facility, t: Interval): MWh where is_curtailed(f, t) =
        requested_curtailment(f, t) - ncs_mwh(f, t)

  6.17.6(e)(ii):
    action: replace
    summary: Extra output for network control earns the market price; reduced consumption earns nothing.
    evidence: legible
    formula: |
      ncs_energy_price(f: Facility, t: Interval): $/MWh where gives_ncs(f, t) =
        if ncs_direction(f, t) is increase_output then MCAP(t) else 0

  9.14.1:
    action: replace
    summary: What the IMO owes a participant for the month outside the STEM, with no part for network control.
    evidence: legible
    formula: |
      NMNSSA(p: Participant, m: Month): $ =
        RCSA(p, m) + monthly_BSA(p, m) + ASSA(p, m) + COCSA(p, m) + RSA(p, m) + MPFSA(p, m)

  9.24.3A(a):
    action: replace
    summary: After a default, three kinds of claim are paid first, and all shrink alike if funds fall short.
    evidence: legible
    formula: |
      priority_payment(x: Payee, m: Month): $ where has_priority_claim(x, m) =
        if total_amount(m) >= all_priority_claims(m) then priority_claim(x, m)
        else priority_claim(x, m) * total_amount(m) / all_priority_claims(m)

      priority_claim(x: Payee, m: Month): $ where has_priority_claim(x, m) =
        service_fees(x, m) + capacity_and_ancillary_claim(x, m) + repayments(x, m)

      all_priority_claims(m: Month): $ =
        sum of priority_claim(x, m) for x in Payee where has_priority_claim(x, m)

  5.2.6: {action: repeal, evidence: legible, summary: Struck out.}
  5.2.7: {action: repeal, evidence: legible, summary: Struck out.}
  5.4.2: {action: repeal, evidence: legible, summary: Struck out.}
  5.4.6: {action: repeal, evidence: legible, summary: Struck out.}
  5.4.7: {action: repeal, evidence: legible, summary: Struck out.}
  5.4.8: {action: repeal, evidence: legible, summary: Struck out.}
  5.4.9: {action: repeal, evidence: legible, summary: Struck out.}
  5.6.3(b): {action: repeal, evidence: legible, summary: Struck out.}
  5.8.1: {action: repeal, evidence: legible, summary: Struck out.}
  5.8.5: {action: repeal, evidence: legible, summary: Struck out.}
  5.8.6: {action: repeal, evidence: legible, summary: Struck out.}
  5.8.7: {action: repeal, evidence: legible, summary: Struck out.}
  9.12.1: {action: repeal, evidence: legible, summary: Struck out.}
  9.12.2: {action: repeal, evidence: legible, summary: Struck out.}
  9.14.2: {action: repeal, evidence: legible, summary: Struck out.}
  9.24.3A(a)(iii): {action: repeal, evidence: legible, summary: Struck out.}
