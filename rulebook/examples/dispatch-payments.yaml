# Synthetic examples of 6.17.6.
format: 2
examples:
  - name: A generator departs from its plan
    facts:
      participants: |
        participant,is_egc
        STATE,yes
      facilities: |
        facility,participant,class,loss_factor
        GEN,ALPHA,scheduled_generator,1.02
        STATE_GEN,STATE,scheduled_generator,1
      intervals: |
        trading_interval,mcap
        2009-06-01,60
      dispatch: |
        facility,trading_interval,purpose,qualifying_mwh,resource_plan_mwh,bsc_mwh,applicable_price,contract_price,schedule_under_6_15_1a,paragraph_ia_applies
        GEN,2009-06-01 10:00,system_restart,100,70,10,150,200,,
        GEN,2009-06-01 10:30,other_ancillary_service,100,70,10,150,,,
        GEN,2009-06-01 11:00,energy,100,70,10,150,,yes,
        GEN,2009-06-01 11:30,energy,100,70,0,150,,yes,
        GEN,2009-06-01 12:00,energy,100,70,10,150,,,yes
        STATE_GEN,2009-06-01 10:00,energy,100,70,10,150,,,
    expect:
      - {amount: DIP, participant: ALPHA, interval: 2009-06-01 10:00, rules_at: 2009-05-31, value: 1656,
         working: 100 - (70 + 10) * 1.02 = 18.4 MWh at 150 - 60.}
      - {amount: DIP, participant: ALPHA, interval: 2009-06-01 10:00, value: 3680,
         working: 18.4 MWh at the contract's 200.}
      - {amount: DIP, interval: 2009-06-01 10:30, value: 0, working: Other Ancillary Services are priced at zero.}
      - {amount: DIP, interval: 2009-06-01 11:00, value: 1656,
         working: There is contract energy so (i) does not apply. 18.4 * 90.}
      - {amount: DIP, interval: 2009-06-01 11:30, value: 0, working: Paragraph (i) applies.}
      - {amount: DIP, interval: 2009-06-01 12:00, value: 0, working: Paragraph (iA) applies.}
      - {amount: DIP, interval: 2009-06-01 12:00, rules_at: 2009-05-31, value: 1656,
         working: There is no (iA) yet. 18.4 * 90.}
      - {amount: DIP, participant: STATE, value: 0, working: The Corporation is paid nothing.}

  - name: A wind farm is turned down
    facts:
      facilities: |
        facility,participant,class,loss_factor,decrease_price_peak,decrease_price_offpeak
        WIND,ALPHA,non_scheduled_generator,0.95,-10,-30
      intervals: |
        trading_interval,mcap
        2010-03-01,60
      dispatch: |
        facility,trading_interval,instructed_mwh
        WIND,2010-03-01 21:30 to 2010-03-01 22:00,4
    expect:
      - {amount: DIP, interval: 2010-03-01 21:30, value: 266, working: -4 * 0.95 * (-10 - 60).}
      - {amount: DIP, interval: 2010-03-01 22:00, value: 342, working: -4 * 0.95 * (-30 - 60).}

  - name: One load under each version of (d)
    facts:
      facilities: |
        facility,participant,class,capacity_credits_mw,relevant_demand_mw,measurement,stipulated_default_load_mw,decrease_price_peak,decrease_price_offpeak,ncs_price
        MILL,ALPHA,curtailable_load,20,30,capacity_credits,,400,300,180
        KILN,BRAVO,curtailable_load,20,30,stipulated_default_load,18,400,300,
      meter: |
        facility,trading_interval,metered_mwh
        MILL,2011-10-03 10:00,-8
        MILL,2011-10-03 11:00,-16
        MILL,2011-10-03 11:30,-8
        MILL,2011-10-03 22:00,-2
        KILN,2011-10-03 12:00,-2
      dispatch: |
        facility,trading_interval,instructed_mwh,ncs_mwh,ncs_direction
        MILL,2011-10-03 10:00,10,4,reduce_consumption
        MILL,2011-10-03 11:00 to 2011-10-03 11:30,10,,
        MILL,2011-10-03 22:00,12,,
        KILN,2011-10-03 12:00,10,,
    expect:
      - {amount: DIP, interval: 2011-10-03 10:00, rules_at: 2011-06-30, value: 4720, working: 10 * 400 + 4 * 180.}
      - {amount: DIP, interval: 2011-10-03 22:00, rules_at: 2011-06-30, value: 3600, working: 12 * 300.}
      - {amount: DIP, interval: 2011-10-03 10:00, rules_at: 2011-07-01, value: 2400,
         working: (10 - 4) * 400 and nothing under (e).}
      - {amount: DIP, interval: 2011-10-03 10:00, without: RC_2010_29, value: 2800,
         working: 30 - 16 = 14 MW is under 20. Half of it at 400.}
      - {amount: DIP, interval: 2011-10-03 22:00, without: RC_2010_29, value: 3000,
         working: 20 MW is under 30 - 4. Half of it at 300.}
      - {amount: DIP, interval: 2011-10-03 11:00, without: RC_2010_29, value: -400,
         working: 30 - 32 = -2 MW with no floor. Half of it at 400.}
      - {amount: DIP, interval: 2011-10-03 12:00, without: RC_2010_29, value: 2400,
         working: 30 - 18 = 12 MW is under 30 - 4. Half of it at 400.}
      - {amount: DIP, interval: 2011-10-03 10:00, value: 2400, working: 10 - 4 is under 10 and 7. 6 * 400.}
      - {amount: DIP, interval: 2011-10-03 11:00, value: 0, working: 15 - 16 is floored at zero.}
      - {amount: DIP, interval: 2011-10-03 11:30, value: 2800, working: 15 - 8 is under 10. 7 * 400.}
      - {amount: DIP, interval: 2011-10-03 22:00, value: 3000, working: 20 / 2 is under 12 and 13. 10 * 300.}
      - {amount: 7.7.5D, error: repealed by RC_2008_20 from 2011-10-01 08:00}

  - name: A programme is measured at its loads' meters
    facts:
      facilities: |
        facility,participant,class,capacity_credits_mw,relevant_demand_mw,decrease_price_peak
        DSP,ALPHA,demand_side_programme,20,30,400
        MINE,BRAVO,non_dispatchable_load,,,
        PORT,BRAVO,non_dispatchable_load,,,
      associations: |
        load,programme,from
        MINE,DSP,2011-10-01
        PORT,DSP,2011-10-01
      meter: |
        facility,trading_interval,metered_mwh
        MINE,2011-10-03 10:00,-3
        PORT,2011-10-03 10:00,-5
      dispatch: |
        facility,trading_interval,instructed_mwh
        DSP,2011-10-03 10:00,10
    expect:
      - {amount: DIP, value: 2800, working: (15 - 3 - 5) * 400.}

  - name: Extra output for network control
    facts:
      facilities: |
        facility,participant,class,loss_factor,ncs_price
        GEN,ALPHA,scheduled_generator,1.02,250
      intervals: |
        trading_interval,mcap
        2011-07-01 07:30 to 2011-07-01 08:00,60
      ncs_contracts: |
        contract,facility
        NCS_1,GEN
      dispatch: |
        facility,trading_interval,ncs_mwh,ncs_direction,ncs_contract
        GEN,2011-07-01 07:30 to 2011-07-01 08:00,5,increase_output,NCS_1
    expect:
      - {amount: 6.17.6(e), interval: 2011-07-01 07:30, value: 1275, working: 5 * 1.02 * 250.}
      - {amount: 6.17.6(e), interval: 2011-07-01 08:00, value: 306, working: 5 * 1.02 * 60.}
      - {amount: 5.9.3(b), contract: NCS_1, value: 5.1, working: 5 * 1.02 for the one interval from July.}
      - {amount: 5.9.3(c), interval: 2011-07-01 08:00, value: 60, working: MCAP.}
      - {amount: 5.9.3, contract: NCS_1, value: 306, working: 5.1 * 60.}
      - {amount: 5.9.3, interval: 2011-07-01 07:30, error: "RC_2010_11, which commences 2011-07-01 08:00"}
