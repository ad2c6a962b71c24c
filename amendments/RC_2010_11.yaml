format: 1
id: RC_2010_11
title: Moves Network Control Service Contracts from the IMO to Network Operators
made: 2011-04-08
commences: 2011-07-01 08:00

provisions:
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
