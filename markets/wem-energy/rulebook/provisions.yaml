# None of these was read in the Rules. They rest on quotations from the Rules of 1 October 2026, in
# docs/assumptions.md of github.com/greenysgreedy/WA_energy_analysis.
format: 2
provisions:
  2.27.3:
    summary: A Loss Factor is a transmission factor times a distribution factor, set for each financial year.
    evidence: reconstructed
    assumes: >
      It rests on a quotation, and was not read in the Rules. A financial year is taken to start with the Trading
      Day of 1 July.
    formula: |
      loss_factor(f: Facility, y: FinancialYear): number =
        transmission_loss_factor(f, y) * distribution_loss_factor(f, y)

  7.11A.1(b):
    summary: The Reference Trading Price is the average of the Trading Interval's six energy prices.
    evidence: reconstructed
    assumes: >
      It rests on a quotation, and was not read in the Rules. That a half goes to the even cent is inferred from
      AEMO's published prices.
    formula: |
      reference_trading_price(t: Interval): $/MWh =
        round_half_even((average of energy_price(d) for d in DispatchInterval of t), 0.01 $/MWh)

  9.5.2:
    summary: A facility's Metered Schedule is its net energy times its Loss Factor.
    evidence: reconstructed
    assumes: >
      It rests on a quotation, and was not read in the Rules. The Rules use revenue meters; where you give no
      reading, SCADA stands in for one. No published figure checks it.
    formula: |
      metered_schedule(f: Facility, t: Interval): MWh where is_measured(f, t) =
        net_energy(f, t) * loss_factor(f, FinancialYear of t)

      net_energy(f: Facility, t: Interval): MWh where is_measured(f, t) =
        if has_reading(f, t) then metered_mwh(f, t)
        else (sum of scada_mwh(f, d) for d in DispatchInterval of t where has_scada(f, d))

      is_measured(f: Facility, t: Interval): yes/no =
        has_reading(f, t) or (any d in DispatchInterval of t where has_scada(f, d))

  9.5.5:
    summary: Energy that is sent out is positive, and energy that is consumed is negative.
    evidence: reconstructed
    assumes: It rests on a quotation, and was not read in the Rules.

  9.9.4:
    summary: A participant's energy trading amount is the Reference Trading Price times its Net Trading Quantity.
    evidence: reconstructed
    assumes: It rests on a quotation, and was not read in the Rules. No published figure checks it.
    formula: |
      energy_trading_amount(p: Participant, t: Interval): $ where is_trading(p, t) =
        reference_trading_price(t) * net_trading_quantity(p, t)

  9.9.5:
    summary: A participant's Net Trading Quantity is the sum of its Metered Schedules, less its Net Contract Position.
    evidence: reconstructed
    assumes: >
      It rests on a quotation, and was not read in the Rules. No published figure checks it. A participant with
      no measured facility and no contract position has no quantity, rather than one of zero.
    formula: |
      net_trading_quantity(p: Participant, t: Interval): MWh where is_trading(p, t) =
        (sum of metered_schedule(f, t) for f in Facility where participant(f, t) is p and is_measured(f, t))
        - net_contract_position(p, t)

      is_trading(p: Participant, t: Interval): yes/no =
        has_position(p, t) or (any f in Facility where participant(f, t) is p and is_measured(f, t))

  9.10.6:
    summary: >
      For each Dispatch Interval, Contingency Reserve Raise is paid its clearing price on the MW enabled, scaled by
      a performance factor, plus an availability payment, less a refund. No Loss Factor applies.
    evidence: reconstructed
    assumes: >
      It rests on a quotation, and was not read in the Rules. The MW in the market schedule are taken to be those
      that were enabled. No published figure checks it.
    formula: |
      contingency_reserve_payment(f: Facility, d: DispatchInterval): $ where is_scheduled(f, d) =
        contingency_raise_price(d) * (length of d) * contingency_raise_mw(f, d) * performance_factor(f, d)
        + availability_payment(f, d) - reserve_refund(f, d)
