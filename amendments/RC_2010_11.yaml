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
