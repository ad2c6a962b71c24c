# Synthetic examples of Chapter 9. September has 1,440 intervals and October 1,488.
format: 2
examples:
  - name: Shares, fees and the monthly total, either side of RC_2010_29
    facts:
      facilities: |
        facility,participant,class,loss_factor,capacity_credits_mw
        TOWN,ALPHA,non_dispatchable_load,1,
        MILL,ALPHA,curtailable_load,1,
        DSP,ALPHA,demand_side_programme,,
        SMELTER,BRAVO,interruptible_load,1.25,
        GEN,BRAVO,scheduled_generator,0.9,5
      meter: |
        facility,trading_interval,metered_mwh
        TOWN,2011-09 to 2011-10,-2
        MILL,2011-09,-1
        SMELTER,2011-09 to 2011-10,-0.8
        GEN,2011-09 to 2011-10,10|-10
      months: |
        trading_month,monthly_reserve_capacity_price,market_fee_rate,system_operation_fee_rate,regulator_fee_rate
        2011-09 to 2011-10,10000,0.3,0.15,0.05
      ncs_contracts: |
        contract,facility,operator,starts,ends,monthly_availability_payment
        NCS_1,GEN,GRID,2011-01-01,2011-12-31,100000
      ncs_damages: contract,trading_month,liquidated_damages
      supplied: |
        clause,subject,period,value
        RCSA,BRAVO,2011-09,1000
        BSA,BRAVO,2011-09-01 08:00 to 2011-10-01 07:30,0.25|0
        ASSA,BRAVO,2011-09,30
        COCSA,BRAVO,2011-09,4
        RSA,BRAVO,2011-09,5
    expect:
      - {amount: 9.3.4, facility: SMELTER, interval: 2011-09-01 08:00, value: -1, working: -0.8 * 1.25.}
      - {amount: 9.3.7, participant: ALPHA, month: 2011-09, value: 3/4, working: (2 + 1) / (2 + 1 + 1).}
      - {amount: 9.3.7, participant: ALPHA, month: 2011-10, value: 2/3, working: MILL no longer counts.}
      - {amount: 9.3.7, participant: ALPHA, error: does not add up from one month to another}
      - {amount: 9.13.1, participant: ALPHA, month: 2011-09, value: -2160, working: -0.5 * 3 * 1440.}
      - {amount: 9.13.1, participant: ALPHA, month: 2011-10, value: -1488, working: -0.5 * 2 * 1488.}
      - {amount: 9.13.1, participant: BRAVO, month: 2011-09, value: -7200,
         working: GEN counts 9 whichever way it flows. -0.5 * (1 + 9) * 1440.}
      - {amount: 9.14.1, participant: BRAVO, month: 2011-09, value: -5981,
         working: 1000 + 720 * 0.25 + 30 + 4 + 5 - 7200.}
      - {amount: 9.14.1, participant: BRAVO, month: 2011-09, rules_at: 2011-06-01, value: 44019,
         working: The same plus 100000 - 5 * 10000 for the contract.}
      - {amount: 9.14.1, participant: ALPHA, month: 2011-09, error: give RCSA in the supplied table}

  - name: Priority payments after a default
    facts:
      default_funds: |
        trading_month,total_amount
        2011-06 to 2011-07,600
      priority_claims: |
        payee,trading_month,service_fees,capacity_and_ancillary_payments,ncs_payments,repayments,net_amount_payable
        OPERATOR,2011-06 to 2011-07,200,,,100,
        ALPHA,2011-06 to 2011-07,,500,50,,150
        BRAVO,2011-06 to 2011-07,,100,900,,400
    expect:
      - {amount: 9.24.3A(a), payee: OPERATOR, month: 2011-06, value: 180,
         working: The claims are 300 and 150 + 50 and 100 + 400. Each gets 600 / 1000 of its own.}
      - {amount: 9.24.3A(a), payee: BRAVO, month: 2011-06, value: 300, working: 500 * 600 / 1000.}
      - {amount: 9.24.3A(a), month: 2011-07, value: 550, working: 300 + 150 + 100 can be paid in full.}

  - name: Funds that cover the old claims, and funds that fall short of the new
    facts:
      default_funds: |
        trading_month,total_amount
        2011-06 to 2011-07,1000|100
      priority_claims: |
        payee,trading_month,service_fees,ncs_payments,net_amount_payable
        OPERATOR,2011-06 to 2011-07,200,,
        ALPHA,2011-06 to 2011-07,100,70,900
    expect:
      - {amount: 9.24.3A(a), payee: ALPHA, month: 2011-06, value: 170, working: 100 + 70 in full.}
      - {amount: 9.24.3A(a), payee: ALPHA, month: 2011-07, value: 100/3, working: 100 * 100 / 300.}
