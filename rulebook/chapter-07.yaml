format: 1
provisions:
  7.7.5D:
    summary: For 6.17.6(d)(i), a load's quantity is the curtailment that System Management asked for.
    evidence: legible
    formula: |
      requested_curtailment(f: Facility, t: Interval): MWh where is_curtailed(f, t) =
        instructed_mwh(f, t)
