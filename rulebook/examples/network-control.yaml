# Synthetic examples of Chapter 5. Holidays in 2011 include 7 March, 22, 25 and 26 April, and 28 October.
format: 2
examples:
  - name: Monthly payments under contracts
    facts:
      facilities: |
        facility,participant,class,capacity_credits_mw
        GEN,ALPHA,scheduled_generator,5
        MILL,BRAVO,curtailable_load,20
      months: |
        trading_month,monthly_reserve_capacity_price
        2011-05 to 2011-07,10000
      ncs_contracts: |
        contract,facility,operator,starts,ends,monthly_availability_payment
        NCS_1,GEN,GRID,2011-06-01,2012-05-31,73000
        NCS_2,MILL,GRID,2010-06-01,2011-06-15,146000
        SHORT,GEN,GRID,2010-01-31,2010-02-01,1000
        SHORTER,GEN,GRID,2010-01-01,2010-01-31,10
      ncs_damages: |
        contract,trading_month,liquidated_damages
        NCS_1,2011-06,3000
    expect:
      - {amount: 5.8.1, contract: NCS_1, month: 2011-06, value: 20000, working: 73000 - 5 * 10000 - 3000.}
      - {amount: 5.8.1, contract: NCS_2, month: 2011-06, value: 0, working: 146000 - 20 * 10000 is floored.}
      - {amount: 9.12.1, participant: ALPHA, value: 20000, working: June alone. The clause is gone in July.}
      - {amount: 9.12.2, operator: GRID, month: 2011-06, value: 20000, working: 20000 + 0.}
      - {amount: 9.14.2, operator: GRID, month: 2011-06, value: -20000, working: Minus that.}
      - {amount: 9.14.2, month: 2011-07, error: repealed by RC_2010_11 from 2011-07-01 08:00}
      - {amount: 2.37.6, day: 2011-06-15, value: 657000, working: Three payments of 73000 + 146000.}
      - {amount: 2.37.6, day: 2011-06-16, value: 219000, working: NCS_2 has ended. 3 * 73000.}
      - {amount: 2.37.6, day: 2010-01-31, value: 2010, working: Two payments of 1000 and one of 10.}

  - name: Damages are not taken to be nil
    facts:
      facilities: |
        facility,participant,class,capacity_credits_mw
        GEN,ALPHA,scheduled_generator,5
      months: |
        trading_month,monthly_reserve_capacity_price
        2011-06,10000
      ncs_contracts: |
        contract,facility,operator,starts,ends,monthly_availability_payment
        NCS_1,GEN,GRID,2011-06-01,2012-05-31,73000
    expect:
      - {amount: 5.8.1, month: 2011-06, error: the ncs_damages table}

  - name: Whether to hold a tender, and what it cost
    facts:
      procurements: |
        procurement,augmentation_estimate,interest_closed,provider_found,lowest_provider_cost,operator_told,respondents_told,tender_announced,tender_held,costs_determined,interest_costs,certification_costs,tender_costs,advance_received
        PROMPT,1000,2011-04-15,yes,1499,,,2011-05-04,yes,2011-06-01,10,20,30,45
        SLOW,1000,2011-04-15,yes,1499,,,2011-05-05,yes,2011-06-01,10,20,30,100
        DEAR,1000,2011-04-15,yes,1500,yes,yes,,,2011-07-01,10,0,0,0
        SILENT,1000,2011-04-15,no,,yes,no,,,2011-07-01,10,0,0,0
    expect:
      - {amount: 5.2.7, procurement: PROMPT, value: met,
         working: 18 to 21 and 27 to 29 April and 2 to 4 May are the ten days.}
      - {amount: 5.2.7, procurement: SLOW, value: breached, working: A day late.}
      - {amount: 5.2.7, procurement: DEAR, value: not bound, working: 1500 is not under 150% of 1000.}
      - {amount: 5.2.6, procurement: DEAR, value: met, working: Everyone was told.}
      - {amount: 5.2.6, procurement: SILENT, value: breached, working: The respondents were not told.}
      - {amount: 5.8.5, procurement: SLOW, value: -40, working: 10 + 20 + 30 - 100.}
      - {amount: 5.8.6, value: 15, working: 60 - 45 for PROMPT and nothing for SLOW.}
      - {amount: 5.8.7, value: 40, working: 100 - 60 for SLOW and nothing for PROMPT.}
      - {amount: 5.8.5, procurement: DEAR, error: repealed by RC_2010_11}

  - name: Tenders
    facts:
      price_limits: |
        alternative_maximum_stem_price
        500
      procurements: |
        procurement,estimated_hours,certification_due
        EAST,100,2011-01-31
      tenders: |
        tender,procurement,submitted,by_operator,certified,certified_mw,offered_mw,offered_availability_payment,offered_energy_price,part_acceptable,accepted_mw
        GOOD,EAST,2011-03-01,,2011-01-31,10,10,5000,500,yes,6
        BAD,EAST,2011-03-01,,2011-02-01,10,11,4000,500.01,no,6
        WIRES,EAST,2011-03-01,yes,,,10,9000,0,,0
    expect:
      - {amount: 5.4.8, tender: GOOD, value: 27500/3, working: 5000 + 500 * 100 / 12.}
      - {amount: 5.4.2, tender: GOOD, value: met, working: Certified on the day.}
      - {amount: 5.4.2, tender: BAD, value: breached, working: A day late.}
      - {amount: 5.4.2, tender: WIRES, value: not bound, working: The operator needs no certification.}
      - {amount: 5.4.6, tender: GOOD, value: met, working: 10 of 10 MW.}
      - {amount: 5.4.6, tender: BAD, value: breached, working: 11 of 10 MW.}
      - {amount: 5.4.7, tender: GOOD, value: met, working: At the limit.}
      - {amount: 5.4.7, tender: BAD, value: breached, working: A cent over.}
      - {amount: 5.4.9, tender: GOOD, value: met, working: It allowed a part.}
      - {amount: 5.4.9, tender: BAD, value: breached, working: It did not.}
      - {amount: 5.4.9, tender: WIRES, value: not bound, working: It was refused.}

  - name: Deadlines under contracts
    facts:
      facilities: |
        facility,from,participant,class
        GEN,,ALPHA,scheduled_generator
        NEW,2011-11-02,ALPHA,scheduled_generator
      ncs_contracts: |
        contract,facility,operator,starts,ends,details_given
        OLD,GEN,GRID,2010-01-01,2011-06-30,
        JULY_28,GEN,GRID,2011-07-28,2012-06-30,2011-07-04
        JULY_29,GEN,GRID,2011-07-29,2012-06-30,2011-07-04
        EARLY,GEN,GRID,2011-11-01,2012-10-31,2011-10-03
        LATE,NEW,GRID,2011-11-01,2012-10-31,2011-10-04
      ncs_remedy_requests: |
        contract,received,answered
        OLD,2011-03-01,2011-03-09
        OLD,2011-04-20,2011-05-03
      dispatch: |
        facility,trading_interval,ncs_mwh,ncs_contract
        GEN,2012-01-16 15:00,5,EARLY
      ncs_reports: |
        operator,trading_month,invoicing_date,reported
        GRID,2011-11,2012-01-10,2012-01-10 17:00
        GRID,2011-12,2012-02-08,2012-02-08 17:01
    expect:
      - {amount: 5.6.3(b), day: 2011-03-01, value: met, working: 2 to 4 and 8 to 9 March are the five days.}
      - {amount: 5.6.3(b), day: 2011-04-20, value: breached, working: 21 and 27 to 29 April and 2 May.}
      - {amount: 5.3A.1, contract: EARLY, value: met, working: October has 20 Business Days from the 3rd.}
      - {amount: 5.3A.1, contract: LATE, value: breached, working: Only 19 from the 4th.}
      - {amount: 5.3A.1, contract: OLD, value: not bound, working: It took effect before the clause did.}
      - {amount: 5.3A.1, contract: JULY_28, value: not bound, working: It would have been due on 30 June.}
      - {amount: 5.3A.1, contract: JULY_29, value: breached, working: It was due on 1 July.}
      - {amount: 5.2A.1, contract: EARLY, month: 2011-11, value: met, working: GEN is always registered.}
      - {amount: 5.2A.1, contract: LATE, month: 2011-11, value: breached, working: NEW misses the first day.}
      - {amount: 5.9.2, month: 2011-11, value: met, working: On the stroke.}
      - {amount: 5.9.2, month: 2011-12, value: breached, working: A minute late.}
      - {amount: 5.9.2, month: 2012-01, value: not checked, working: Energy was dispatched and no report is given.}
      - {amount: 5.9.2, month: 2012-02, value: not bound, working: Nothing was dispatched.}
