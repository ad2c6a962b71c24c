format: 1
id: RC_2010_29
title: Replaces Curtailable Loads with Demand Side Programmes
made: 2011-06-17
commences: 2011-10-01 08:00

provisions:
  6.17.6(a):
    action: reword
    summary: Drops the mention of instructions under (c) or (d), to which we gave no effect.
    evidence: reconstructed
    assumes: The whole limb is struck out and its replacement is lost; we take only those words to go.

  6.17.6(d)(i):
    action: replace
    summary: >
      The quantity is the measured fall below Relevant Demand, never negative, and no more than the
      Capacity Credits or the instruction.
    evidence: reconstructed
    assumes: Only the third limb survives. The first two are inferred from context.
    formula: |
      curtailment_quantity(f: Facility, t: Interval): MWh where is_curtailed(f, t) =
        least of (
          capacity_credits_mw(f, t) * 0.5 h,
          instructed_mwh(f, t) - ncs_mwh(f, t),
          greatest of (0, relevant_demand_mw(f, t) * 0.5 h - consumption(f, t))
        )

  6.17.6(d)(ii):
    action: replace
    summary: The programme's peak or off-peak price for a decrease.
    evidence: reconstructed
    assumes: The new wording is cut off; we take it that the same decrease price serves.
    formula: |
      curtailment_price(f: Facility, t: Interval): $/MWh where is_curtailed(f, t) =
        if is_peak(t) then decrease_price_peak(f, t) else decrease_price_offpeak(f, t)

  9.3.4:
    action: replace
    summary: A generator's or load's net metered energy at the Reference Node. A Curtailable Load has none.
    evidence: reconstructed
    assumes: The start of the list of facilities is lost; we take it that Curtailable Loads leave it.
    formula: |
      metered_schedule(f: Facility, t: Interval): MWh
        where is_registered(f, t) and class(f, t) is not one of (demand_side_programme, curtailable_load) =
        metered_mwh(f, t) * loss_factor(f, t)
