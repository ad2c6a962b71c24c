format: 2
examples:
  - name: A price that AEMO published for 1 January 2026, from its five-minute prices
    facts:
      prices: |
        dispatch_interval,energy_price
        2026-01-01 07:00,55.41
        2026-01-01 07:05,53.56
        2026-01-01 07:10,64.00
        2026-01-01 07:15,64.00
        2026-01-01 07:20,64.59
        2026-01-01 07:25,64.59
    expect:
      - amount: 7.11A.1(b)
        interval: 2026-01-01 07:00
        value: 61.02
        working: 366.15 / 6 is 61.025, and the half goes down to the even cent.

  - name: A synthetic price whose half goes up
    facts:
      prices: |
        dispatch_interval,energy_price
        2024-03-01,10.01|10.02
    expect:
      - {amount: 7.11A.1(b), interval: 2024-03-01 08:00, value: 10.02, working: 10.015 goes to the even cent.}

  - name: Synthetic participants, across the start of a financial year
    facts:
      facilities: |
        facility,participant
        WIND,ACACIA
        BATTERY,ACACIA
        PUMP,ACACIA
        MILL,BANKSIA
        SHOP,CASSIA
      prices: |
        dispatch_interval,energy_price
        2024-07-01 07:30 to 2024-07-01 08:25,40|60
      scada: |
        facility,dispatch_interval,scada_mwh
        WIND,2024-07-01 07:30 to 2024-07-01 08:25,2
        BATTERY,2024-07-01 07:30 to 2024-07-01 08:25,-0.5
        MILL,2024-07-01 07:30 to 2024-07-01 08:25,-1
      meter: |
        facility,interval,metered_mwh
        MILL,2024-07-01 08:00,-6.2
      loss_factors: |
        facility,financial_year,transmission_loss_factor,distribution_loss_factor
        WIND,2023-24,0.95,1
        WIND,2024-25,0.9,1.02
      contract_positions: |
        participant,interval,net_contract_position
        ACACIA,2024-07-01 08:00,5
        CASSIA,2024-07-01 08:00,-2
    expect:
      - {amount: 2.27.3, facility: WIND, financial_year: 2024-25, value: 0.918, working: 0.9 x 1.02.}
      - {amount: 9.5.2, facility: WIND, interval: 2024-07-01 07:30, value: 11.4, working: 12 MWh x last year's 0.95.}
      - {amount: 9.5.2, facility: WIND, interval: 2024-07-01 08:00, value: 11.016, working: 12 MWh x 0.918.}
      - {amount: 9.5.2, facility: MILL, interval: 2024-07-01 08:00, value: -6.2, working: The reading and not SCADA's -6.}
      - {amount: 9.9.5, participant: ACACIA, interval: 2024-07-01 08:00, value: 3.016, working: 11.016 - 3 - 5.}
      - {amount: 9.9.4, participant: ACACIA, interval: 2024-07-01 08:00, value: 150.8, working: $50 x 3.016.}
      - {amount: 9.9.4, participant: BANKSIA, interval: 2024-07-01 07:30, value: -300, working: $50 x -6.}
      - {amount: 9.9.4, participant: CASSIA, interval: 2024-07-01 08:00, value: 100, working: It bought 2 MWh and used none.}

  - name: Synthetic contingency reserve
    facts:
      facilities: |
        facility,participant
        BATTERY,ACACIA
      prices: |
        dispatch_interval,contingency_raise_price
        2024-03-01 08:00 to 2024-03-01 08:10,24
      schedules: |
        facility,dispatch_interval,contingency_raise_mw
        BATTERY,2024-03-01 08:00 to 2024-03-01 08:10,50|50|
      reserve_adjustments: |
        facility,dispatch_interval,performance_factor,availability_payment,reserve_refund
        BATTERY,2024-03-01 08:05,0.9,7,2
    expect:
      - {amount: 9.10.6, facility: BATTERY, dispatch_interval: 2024-03-01 08:00, value: 100, working: 24 x 5/60 x 50.}
      - {amount: 9.10.6, facility: BATTERY, dispatch_interval: 2024-03-01 08:05, value: 95, working: 100 x 0.9 + 7 - 2.}
      - {amount: 9.10.6, facility: BATTERY, dispatch_interval: 2024-03-01 08:10, value: 0, working: It is not enabled.}
