# A synthetic market. No name or figure in it is real.
format: 1

demo:
  introduction: >
    The Dispatch Instruction Payment in a synthetic market. Amendments commence at 08:00 on
    2009-06-01, 2011-07-01 and 2011-10-01, and each half hour is settled under the rules in force at it.
  amount: 6.17.6
  by: month,participant,clause
  explain: {participant: BANKSIA, interval: 2011-10-01 08:00}

facts:
  participants: |
    participant,is_egc
    STATE_GEN,yes
  facilities: |
    facility,from,participant,registered,class,loss_factor,capacity_credits_mw,relevant_demand_mw,measurement,decrease_price_peak,decrease_price_offpeak,ncs_price
    OLD_TURBINE,2009-05-31,ACACIA,yes,scheduled_generator,1.013,,,,,,
    OLD_TURBINE,2009-06-02,ACACIA,no,scheduled_generator,,,,,,,
    PEAKER,2011-06-01,ACACIA,yes,scheduled_generator,1.02,80,,,,,250
    WIND_FARM,2011-06-01,ACACIA,yes,non_scheduled_generator,0.956,20,,,-12.50,-35,
    MILL,2011-06-01,BANKSIA,yes,curtailable_load,1.05,20,30,capacity_credits,400,300,180
    MILL,2011-10-01,BANKSIA,yes,non_dispatchable_load,1.05,,,,,,
    PROGRAMME,2011-10-01,BANKSIA,yes,demand_side_programme,,20,30,capacity_credits,400,300,
    BASELOAD,2011-06-01,STATE_GEN,yes,scheduled_generator,1,200,,,,,
  associations: |
    load,programme,from,to,minimum_load_mw
    MILL,PROGRAMME,2011-10-01,2012-09-30,12
  intervals: |
    trading_interval,mcap
    2009-05-31 to 2009-06-01,58.20|61.75|64.10
    2011-06 to 2011-11,44.48|52.10|60|71.35|48.92
  meter: |
    facility,trading_interval,metered_mwh
    OLD_TURBINE,2009-05-31 to 2009-06-01,38.2|40.1
    PEAKER,2011-06 to 2011-11,0|0|31.2|39.8|12.4
    WIND_FARM,2011-06 to 2011-11,7.25|11.5|3.125|9
    BASELOAD,2011-06 to 2011-11,92.4|95.1|98.7
    MILL,2011-06 to 2011-11,-14.2|-15.05|-14.8
    MILL,2011-10-01 07:30 to 2011-10-01 08:30,-8
  dispatch: |
    facility,trading_interval,purpose,instructed_mwh,qualifying_mwh,resource_plan_mwh,applicable_price,contract_price,ncs_mwh,ncs_direction
    OLD_TURBINE,2009-06-01 07:30 to 2009-06-01 08:00,system_restart,,40,25,150,200,,
    PEAKER,2011-07-01 07:30 to 2011-07-01 08:00,,,39.5,20,287.45,,5,increase_output
    MILL,2011-07-01 07:30 to 2011-07-01 08:00,,10,,,,,4,reduce_consumption
    BASELOAD,2011-08-15 17:30,,,99,90,120,,,
    WIND_FARM,2011-09-12 21:30 to 2011-09-12 22:30,,4.5|6.25,,,,,,
    MILL,2011-10-01 07:30,,10,,,,,,
    PROGRAMME,2011-10-01 08:00 to 2011-10-01 08:30,,10,,,,,,
