format: 2
id: RC_2008_20
title: Pays Curtailable Loads on measured, not instructed, reduction
made: 2008-11-24
commences: 2011-10-01 08:00

acknowledges:
  - finding: stale base
    clause: 6.17.6(d)(i)
    reason: >
      It was made in 2008, against wording that RC_2010_11 changed before it commenced. It is encoded as it
      was made, so without RC_2010_29 it loses the exclusion of network control instructions.
  - finding: never in force
    clause: 6.17.6(d)(i)
    reason: >
      RC_2010_29 strikes this wording out at the instant that it commences. It is kept for runs that leave
      RC_2010_29 out, or that ask what was known before 2011-06-17.

provisions:
  6.17.6:
    action: reprint
    summary: Shows the opening of the Dispatch Instruction Payment.
    evidence: legible

  6.17.6(d)(i):
    action: replace
    summary: >
      The quantity is the measured fall below Relevant Demand, limited by the basis that the load chose.
      It has no floor.
    evidence: reconstructed
    assumes: The text says Reserve Capacity, which we read as the load's Capacity Credits.
    formula: |
      curtailment_quantity(f: Facility, t: Interval): MWh where is_curtailed(f, t) =
        0.5 h * least of (
          if measurement(f, t) is capacity_credits
          then capacity_credits_mw(f, t)
          else relevant_demand_mw(f, t) - stipulated_default_load_mw(f, t),
          relevant_demand_mw(f, t) - abs(consumption(f, t)) / 0.5 h
        )

  6.17.6(d)(ii): {action: reprint, evidence: legible, summary: Shows the price unchanged.}

  7.7.5D:
    action: repeal
    summary: The requested curtailment no longer sets the quantity.
    evidence: reconstructed
    assumes: The mark-up is lost. The clause contradicts the new 6.17.6(d)(i), so we take it as struck out.
