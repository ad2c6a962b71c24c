# Synthetic examples of 2.38.
format: 2
examples:
  - name: A participant's Credit Support
    facts:
      participants: |
        participant
        WEAK
        SOUND
      credit_standing: |
        participant,meets_credit_criteria,credit_limit
        WEAK,no,1000
        SOUND,yes,1000
      credit_support: |
        support,participant,amount,lodged,effective,expires,impaired,amount_left,replacement
        FIRST,WEAK,1000,,2011-01-01,2011-06-01,,,SECOND
        SECOND,WEAK,1000,2011-05-18,2011-06-01,2011-11-01,,,THIRD
        THIRD,WEAK,1000,2011-10-18,2011-11-01,2011-12-28,2011-12-23,400,FOURTH
        FOURTH,WEAK,999,2011-12-28,2011-12-28,,2012-03-01,0,FIFTH
        FIFTH,WEAK,1000,2012-03-02,2012-04-01,,,,
        SPARE,SOUND,10,,2011-01-01,2011-06-01,,,
        SPARE_2,SOUND,10,,2011-06-01,2011-11-01,,,
    expect:
      - {amount: 2.38.1, participant: WEAK, day: 2011-06-01, value: met, working: SECOND covers all 1000.}
      - {amount: 2.38.1, participant: WEAK, day: 2010-12-31, value: breached, working: Nothing is held yet.}
      - {amount: 2.38.1, participant: WEAK, day: 2011-12-22, value: met, working: THIRD is still whole.}
      - {amount: 2.38.1, participant: WEAK, day: 2011-12-23, value: breached, working: Only 400 of it is left.}
      - {amount: 2.38.1, participant: WEAK, day: 2011-12-28, value: breached, working: 999 is under 1000.}
      - {amount: 2.38.1, participant: SOUND, day: 2011-12-28, value: not bound, working: It meets the criteria.}
      - {amount: 2.38.2, support: FIRST, value: met, working: 18 May is 10 Business Days before 1 June.}
      - {amount: 2.38.2, support: SECOND, value: breached, working: With 28 October off it was due on the 17th.}
      - {amount: 2.38.2, participant: SOUND, value: not bound, working: It needs no support.}
      - {amount: 2.38.3, support: THIRD, value: breached, working: In time after Christmas but a dollar short.}
      - {amount: 2.38.3, support: FOURTH, value: breached, working: Lodged in time but of no use until April.}

  - name: A Network Operator's Credit Support ends with RC_2010_11
    facts:
      facilities: |
        facility
        GEN
      network_operators: |
        operator,meets_credit_criteria
        GRID,no
        STRONG,yes
      ncs_contracts: |
        contract,facility,operator,starts,ends,monthly_availability_payment
        NCS_1,GEN,GRID,2011-01-01,2011-12-31,280
      bank_bill_rates: |
        bank_bill_rate
        0.05
      credit_support: |
        support,operator,form,amount,lodged,effective,expires,impaired,amount_left,replacement
        FIRST,GRID,guarantee,840,,2011-01-01,2011-03-08,2011-03-04,839,SECOND
        SECOND,GRID,security_deposit,1460,2011-03-08,2011-03-08,2011-08-01,,,
        SPARE,STRONG,guarantee,10,,2011-01-01,2011-06-01,,,
      deposit_charges: |
        support,trading_month,deposit_charges
        SECOND,2011-05,1.20
    expect:
      - {amount: operator_is_supported, day: 2011-03-07, value: breached, working: 839 is under 3 * 280.}
      - {amount: operator_is_supported, day: 2011-03-08, value: met, working: 1460 is over 840.}
      - {amount: 2.38.3, support: FIRST, value: met, working: 7 March is a holiday so the 8th is in time.}
      - {amount: 2.38.2, value: not bound, working: SECOND expires after the change and STRONG needs nothing.}
      - {amount: 2.38.5, month: 2011-05, value: 5, working: 1460 * 0.05 * 31 / 365 - 1.20.}
      - {amount: 2.38.5, month: 2011-06, value: 6, working: 1460 * 0.05 * 30 / 365.}
      - {amount: 2.38.5, month: 2011-07, error: has no value for this selection}

  - name: Interest follows the rate from day to day
    facts:
      participants: |
        participant
        WEAK
      credit_support: |
        support,participant,form,amount,effective,impaired,amount_left
        CASH,WEAK,security_deposit,73000,2011-09-11,2011-10-22,18250
      bank_bill_rates: |
        from,bank_bill_rate
        2011-01-01,0.05
        2011-09-21,0.04
      deposit_charges: |
        support,trading_month,deposit_charges
        CASH,2011-09,15
    expect:
      - {amount: 2.38.5, month: 2011-09, value: 165, working: 10 days at 10 and 10 days at 8 less 15.}
      - {amount: 2.38.5, month: 2011-10, value: 188, working: 21 days at 8 and once drawn on 10 days at 2.}

  - name: A deposit's costs are not taken to be nil
    facts:
      participants: |
        participant
        WEAK
      credit_support: |
        support,participant,form,amount,effective
        CASH,WEAK,security_deposit,73000,2011-09-01
      bank_bill_rates: |
        bank_bill_rate
        0.05
    expect:
      - {amount: 2.38.5, month: 2011-09, error: the deposit_charges table}
