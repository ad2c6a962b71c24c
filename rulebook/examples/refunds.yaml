# Synthetic examples of 4.26. October has 1,488 intervals and November 1,440.
format: 2
examples:
  - name: A programme's deficit and shortfall
    facts:
      facilities: |
        facility,participant,class,capacity_credits_mw,relevant_demand_mw,available_hours,annual_capacity_payments
        DSP,ALPHA,demand_side_programme,10,14,24,5000
        MINE,BRAVO,non_dispatchable_load,,,,
      associations: |
        load,programme,from,minimum_load_mw
        MINE,DSP,2011-10-01,5
      obligations: |
        facility,rcoq_mw
        DSP,10
      intervals: |
        trading_interval,refund_rate
        2011-10 to 2011-11,2
      months: |
        trading_month,monthly_reserve_capacity_price
        2011-10 to 2011-11,10000
      meter: |
        facility,trading_interval,metered_mwh
        MINE,2011-10-10 14:00 to 2011-10-10 15:00,-4|-2|-8
      dispatch: |
        facility,trading_interval,instructed_mwh
        DSP,2011-10-10 14:00 to 2011-10-10 15:00,5|3|8
    expect:
      - {amount: 4.26.1A, month: 2011-10, value: 2976, working: 10 - (14 - 5) = 1 MW short. 1488 * 2.}
      - {amount: 4.26.1A, month: 2011-11, value: 2024, working: 5000 - 2976 is under 1440 * 2.}
      - {amount: 4.26.2D, interval: 2011-10-10 14:00, value: 4, working: It owed 10 MW and shed 14 - 8.}
      - {amount: 4.26.2D, interval: 2011-10-10 14:30, value: 0, working: It owed 6 MW and shed 14 - 4.}
      - {amount: 4.26.2D, interval: 2011-10-10 15:00, value: 10,
         working: It was asked for 16 MW but owed 10. It used more than 14 so shed nothing.}
      - {amount: 4.26.2D, interval: 2011-10-10 15:30, value: 0, working: There is no instruction.}
      - {amount: 4.26.3A, month: 2011-10, value: 37976,
         working: Each MW costs 12 * 10000 / (2 * 24) = 2500. (4 + 10) * 2500 + 2976.}
      - {amount: 4.26.3A, month: 2011-11, value: 2024, working: Only the refund under 4.26.1A.}
      - {amount: 4.26.2E, participant: ALPHA, value: 40000, working: 37976 + 2024 with no generator.}

  - name: The floors in a programme's deficit
    facts:
      facilities: |
        facility,participant,class,relevant_demand_mw
        EMPTY,ALPHA,demand_side_programme,14
        STIFF,ALPHA,demand_side_programme,14
        MINE,BRAVO,non_dispatchable_load,
      associations: |
        load,programme,from,minimum_load_mw
        MINE,STIFF,2011-10-01,20
      obligations: |
        facility,rcoq_mw
        EMPTY,10
        STIFF,10
    expect:
      - {amount: 4.26.1A(a)(vii), facility: EMPTY, interval: 2011-10-01 08:00, value: 0,
         working: With no loads MinLoad is zero. 10 - 14 is floored.}
      - {amount: 4.26.1A(a)(vii), facility: STIFF, interval: 2011-10-01 08:00, value: 10,
         working: 14 - 20 is floored so all 10 MW is short.}

  - name: A cap needs the months before the facts, except those before a facility existed
    facts:
      facilities: |
        facility,from,participant,class,capacity_credits_mw,relevant_demand_mw,annual_capacity_payments
        SPENT,,ALPHA,demand_side_programme,10,9,100000
        UNKNOWN,,ALPHA,demand_side_programme,10,9,100000
        LATE,2011-11-16,ALPHA,demand_side_programme,10,9,100000
      obligations: |
        facility,rcoq_mw
        SPENT,10
        UNKNOWN,10
        LATE,10
      intervals: |
        trading_interval,refund_rate
        2011-11,2
      months: |
        trading_month,monthly_reserve_capacity_price
        2011-11,10000
      dispatch: facility,trading_interval
      supplied: |
        clause,subject,period,value
        4.26.1A,SPENT,2011-10,2976
        4.26.3A,SPENT,2011-10,1199000
    expect:
      - {amount: 4.26.3A, facility: SPENT, value: 1000, working: 12 * 10000 * 10 - 1199000 is under 1440 * 2.}
      - {amount: 4.26.3A, facility: UNKNOWN, error: these periods come before the facts begin}
      - {amount: 4.26.3A, facility: LATE, value: 1440, working: 15 days of 48 intervals 1 MW short at 2.}

  - name: Before RC_2010_29 the cap counts all of a participant's refunds
    facts:
      facilities: |
        facility,from,participant,class,capacity_credits_mw,available_hours
        BIG,,ALPHA,curtailable_load,10,24
        SMALL,,ALPHA,curtailable_load,1,24
        THIRD,2010-11-01,ALPHA,curtailable_load,1,24
        RIVAL,,BRAVO,curtailable_load,10,24
      months: |
        trading_month,monthly_reserve_capacity_price
        2010-10 to 2010-11,10000
      dispatch: |
        facility,trading_interval
        BIG,2010-10-05 14:00
        RIVAL,2010-10-05 14:00
        SMALL,2010-11-10 08:00 to 2010-11-11 03:30
      supplied: |
        clause,subject,period,value
        4.26.2D,BIG,2010-10-05 14:00,10
        4.26.2D,SMALL,2010-11-10 08:00 to 2010-11-11 03:30,1
        4.26.3A,THIRD,2010-10,5000
    expect:
      - {amount: 4.26.3A, facility: BIG, month: 2010-10, value: 25000, working: 12 * 10000 * 10 / (2 * 24).}
      - {amount: 4.26.3A, facility: SMALL, month: 2010-11, value: 90000,
         working: 120000 - 25000 - 5000 is under 40 * 2500.}
      - {amount: 4.26.3A, facility: RIVAL, month: 2010-10, error: give capacity_shortfall in the supplied table}
      - {amount: 4.26.2E, error: "RC_2010_29, which commences 2011-10-01 08:00"}

  - name: Generators that are not in service
    facts:
      facilities: |
        facility,participant,class,capacity_credits_mw,annual_capacity_payments
        WIND,ALPHA,non_scheduled_generator,5,600000
        TESTING,BRAVO,scheduled_generator,80,
        UNBUILT,BRAVO,scheduled_generator,60,
      commissioning: |
        facility,deemed_not_commissioned,new_generating_system,reserve_capacity_cycle,commissioning_test
        WIND,yes,,,
        TESTING,,yes,2009,under_way
        UNBUILT,,yes,2010,not_begun
      intervals: |
        trading_interval,refund_rate
        2010-10,2
    expect:
      - {amount: 4.26.1B, participant: ALPHA, value: 14880, working: Item iv. 1488 * 2 * 5.}
      - {amount: capacity_deficit, facility: TESTING, interval: 2011-11-30 08:00, value: 80,
         working: Item v from 30 November of 2009 + 2.}
      - {amount: capacity_deficit, facility: TESTING, interval: 2011-11-30 07:30, error: has no formula for it}
      - {amount: capacity_deficit, facility: UNBUILT, interval: 2012-10-01 08:00, value: 60,
         working: Item vi from 1 October of 2010 + 2.}
      - {amount: capacity_deficit, facility: UNBUILT, interval: 2011-09-01 08:00, error: has no formula for it}

  - name: A participant's generators and programmes together
    facts:
      facilities: |
        facility,participant,class,capacity_credits_mw
        GEN,ALPHA,scheduled_generator,50
        DSP,ALPHA,demand_side_programme,10
        OTHER,BRAVO,scheduled_generator,50
        UNCREDITED,CHARLIE,scheduled_generator,0
      intervals: |
        trading_interval,refund_rate
        2011-10 to 2011-11,2
      supplied: |
        clause,subject,period,value
        4.26.1A,GEN,2011-10 to 2011-11,1000|4000
        4.26.1A,DSP,2011-10,99
        4.26.3A,DSP,2011-10,700
        maximum_participant_generation_refund,ALPHA,2011-10 to 2011-11,5000
        net_stem_shortfall,ALPHA,2011-10-01 08:00 to 2011-12-01 07:30,0
        net_stem_shortfall,ALPHA,2011-10-20 15:00 to 2011-10-21 06:30,18.75
    expect:
      - {amount: 4.26.1B, participant: ALPHA, month: 2011-10, value: 1000, working: The programme is left out.}
      - {amount: 4.26.3, participant: ALPHA, month: 2011-10, value: 2200, working: 1000 + 32 * 2 * 18.75.}
      - {amount: 4.26.3, participant: ALPHA, month: 2011-11, value: 2800, working: 5000 - 2200 is under 4000.}
      - {amount: 4.26.2E, participant: ALPHA, month: 2011-10, value: 2900, working: 2200 + 700.}
      - {amount: 4.26.2E, participant: CHARLIE, value: 0, working: Its generator has no Capacity Credits.}
      - {amount: 4.26.3, participant: BRAVO, month: 2011-10, error: give net_stem_shortfall in the supplied table}

  - name: A facility that changes class within a month refunds its deficit once
    facts:
      facilities: |
        facility,from,participant,class,capacity_credits_mw
        TO_GEN,,ALPHA,demand_side_programme,10
        TO_GEN,2011-10-16,ALPHA,scheduled_generator,10
        TO_DSP,,BRAVO,scheduled_generator,10
        TO_DSP,2011-10-16,BRAVO,demand_side_programme,10
      months: |
        trading_month,monthly_reserve_capacity_price
        2011-10,10000
      dispatch: facility,trading_interval
      supplied: |
        clause,subject,period,value
        4.26.1A,TO_GEN,2011-10,100
        4.26.1A,TO_DSP,2011-10,30
        maximum_participant_generation_refund,BRAVO,2011-10,5000
        net_stem_refund,BRAVO,2011-10,0
    expect:
      - {amount: 4.26.1B, participant: ALPHA, value: 0, working: It began the month as a programme.}
      - {amount: 4.26.2E, participant: ALPHA, value: 100, working: All under 4.26.3A.}
      - {amount: 4.26.1B, participant: BRAVO, value: 30, working: It began the month as a generator.}
      - {amount: 4.26.2E, participant: BRAVO, value: 30, working: All under 4.26.3.}

  - name: A Non-Dispatchable Load has a refund only if it is given Capacity Credits
    facts:
      facilities: |
        facility,participant,class,capacity_credits_mw,annual_capacity_payments
        CREDITED,ALPHA,non_dispatchable_load,5,600000
        PLAIN,ALPHA,non_dispatchable_load,,
        NIL,ALPHA,non_dispatchable_load,0,
      intervals: |
        trading_interval,refund_rate
        2011-10,2
      supplied: |
        clause,subject,period,value
        capacity_deficit,CREDITED,2011-10-01 08:00 to 2011-11-01 07:30,1
    expect:
      - {amount: 4.26.1A, value: 2976, working: 1488 * 2 for CREDITED. The others need no facts.}
