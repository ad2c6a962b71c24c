# A synthetic market. No name or figure in it is real.
format: 2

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
    facility,from,participant,registered,class,loss_factor,capacity_credits_mw,relevant_demand_mw,measurement,decrease_price_peak,decrease_price_offpeak,ncs_price,available_hours,annual_capacity_payments
    OLD_TURBINE,2009-05-31,ACACIA,yes,scheduled_generator,1.013,0,,,,,,,
    OLD_TURBINE,2009-06-02,ACACIA,no,scheduled_generator,,,,,,,,,
    PEAKER,2011-06-01,ACACIA,yes,scheduled_generator,1.02,80,,,,,250,,10560000
    WIND_FARM,2011-06-01,ACACIA,yes,non_scheduled_generator,0.956,20,,,-12.50,-35,,,2640000
    MILL,2011-06-01,BANKSIA,yes,curtailable_load,1.05,20,30,capacity_credits,400,300,180,24,2640000
    MILL,2011-10-01,BANKSIA,yes,non_dispatchable_load,1.05,,,,,,,,
    PROGRAMME,2011-10-01,BANKSIA,yes,demand_side_programme,,20,30,capacity_credits,400,300,,24,2640000
    BASELOAD,2011-06-01,STATE_GEN,yes,scheduled_generator,1,200,,,,,,,26400000
  associations: |
    load,programme,from,to,minimum_load_mw
    MILL,PROGRAMME,2011-10-01,2012-09-30,12
  intervals: |
    trading_interval,mcap,refund_rate
    2009-05-31 to 2009-06-01,58.20|61.75|64.10,1.50
    2011-06 to 2011-11,44.48|52.10|60|71.35|48.92,1.85
  meter: |
    facility,trading_interval,metered_mwh
    OLD_TURBINE,2009-05-31 to 2009-06-01,38.2|40.1
    PEAKER,2011-06 to 2011-11,0|0|31.2|39.8|12.4
    WIND_FARM,2011-06 to 2011-11,7.25|11.5|3.125|9
    BASELOAD,2011-06 to 2011-11,92.4|95.1|98.7
    MILL,2011-06 to 2011-11,-14.2|-15.05|-14.8
    MILL,2011-10-01 07:30 to 2011-10-01 08:30,-8
  dispatch: |
    facility,trading_interval,purpose,instructed_mwh,qualifying_mwh,resource_plan_mwh,applicable_price,contract_price,ncs_mwh,ncs_direction,ncs_contract
    OLD_TURBINE,2009-06-01 07:30 to 2009-06-01 08:00,system_restart,,40,25,150,200,,,
    PEAKER,2011-07-01 07:30 to 2011-07-01 08:00,,,39.5,20,287.45,,5,increase_output,NCS_PEAKER
    MILL,2011-07-01 07:30 to 2011-07-01 08:00,,10,,,,,4,reduce_consumption,NCS_MILL
    BASELOAD,2011-08-15 17:30,,,99,90,120,,,,
    WIND_FARM,2011-09-12 21:30 to 2011-09-12 22:30,,4.5|6.25,,,,,,,
    MILL,2011-10-01 07:30,,10,,,,,,,
    PROGRAMME,2011-10-01 08:00 to 2011-10-01 08:30,,10,,,,,,,

  # Refunds and monthly settlement. ACACIA's cap under 4.26.3 binds in September 2011.
  months: |
    trading_month,monthly_reserve_capacity_price,market_fee_rate,system_operation_fee_rate,regulator_fee_rate
    2009-05 to 2011-11,11000,0.30,0.15,0.05
  obligations: |
    facility,from,rcoq_mw
    PROGRAMME,2011-10-01,20
  commissioning: |
    facility,from,deemed_not_commissioned,new_generating_system,reserve_capacity_cycle,commissioning_test
  # The rulebook lacks the wording that 9.3.4 had before December 2009, so OLD_TURBINE's values are given.
  supplied: |
    clause,subject,period,value
    4.26.1A,OLD_TURBINE,2009-05 to 2009-06,0
    4.26.1A,PEAKER,2011-06 to 2011-11,0|0|90000|95000|0|0
    4.26.1A,WIND_FARM,2011-06 to 2011-11,0
    4.26.1A,BASELOAD,2011-06 to 2011-11,0
    4.26.1A,MILL,2011-06 to 2011-09,0
    4.26.2D,MILL,2011-07-01 07:30 to 2011-07-01 08:00,3
    4.26.2D,MILL,2011-10-01 07:30,6
    4.26.3,STATE_GEN,2011-06 to 2011-11,0
    maximum_participant_generation_refund,ACACIA,2011-06 to 2011-11,150000
    net_stem_refund,ACACIA,2011-06 to 2011-11,0|0|0|0|0|444
    RCSA,ACACIA,2009-05 to 2011-05,0
    RCSA,ACACIA,2011-06 to 2011-11,1100000
    monthly_BSA,ACACIA,2009-05 to 2011-05,0
    monthly_BSA,ACACIA,2011-06 to 2011-11,-42000
    ASSA,ACACIA,2009-05 to 2011-05,0
    ASSA,ACACIA,2011-06 to 2011-11,-6100
    COCSA,ACACIA,2009-05 to 2011-11,0
    RSA,ACACIA,2009-05 to 2011-05,0
    RSA,ACACIA,2011-06 to 2011-11,250
    RCSA,BANKSIA,2009-05 to 2011-05,0
    RCSA,BANKSIA,2011-06 to 2011-11,220000
    monthly_BSA,BANKSIA,2009-05 to 2011-05,0
    monthly_BSA,BANKSIA,2011-06 to 2011-11,-515000
    ASSA,BANKSIA,2009-05 to 2011-05,0
    ASSA,BANKSIA,2011-06 to 2011-11,-3400
    COCSA,BANKSIA,2009-05 to 2011-11,0
    RSA,BANKSIA,2009-05 to 2011-05,0
    RSA,BANKSIA,2011-06 to 2011-11,-120
    RCSA,STATE_GEN,2009-05 to 2011-05,0
    RCSA,STATE_GEN,2011-06 to 2011-11,2200000
    monthly_BSA,STATE_GEN,2009-05 to 2011-05,0
    monthly_BSA,STATE_GEN,2011-06 to 2011-11,557000
    ASSA,STATE_GEN,2009-05 to 2011-05,0
    ASSA,STATE_GEN,2011-06 to 2011-11,9500
    COCSA,STATE_GEN,2009-05 to 2011-11,0
    RSA,STATE_GEN,2009-05 to 2011-05,0
    RSA,STATE_GEN,2011-06 to 2011-11,-130
    9.3.4,OLD_TURBINE,2009-05-31 08:00 to 2009-06-02 07:30,38.6966|40.6213
  default_funds: |
    trading_month,total_amount
    2011-06 to 2011-07,90000
  priority_claims: |
    payee,trading_month,service_fees,capacity_and_ancillary_payments,ncs_payments,net_amount_payable
    MARKET_OPERATOR,2011-06 to 2011-07,60000,,,
    ACACIA,2011-06 to 2011-07,,20000,70000,900000

  # Network control. The details of NCS_WIND came late.
  network_operators: |
    operator,meets_credit_criteria
    GRID_CO,yes
  ncs_contracts: |
    contract,facility,operator,starts,ends,monthly_availability_payment,details_given,entered,followed_tender,procurement
    NCS_PEAKER,PEAKER,GRID_CO,2011-06-01,2012-06-30,950000,,2011-04-20,yes,EAST_LINE
    NCS_MILL,MILL,GRID_CO,2011-06-01,2011-09-30,200000,,2011-04-20,yes,EAST_LINE
    NCS_WIND,WIND_FARM,GRID_CO,2011-11-01,2012-06-30,240000,2011-10-04,2011-09-26,no,
  ncs_cycles: |
    contract,applications_closed,eligible_for_cycle,applied_for_cycle
    NCS_PEAKER,2011-06-30,yes,yes
    NCS_PEAKER,2011-10-03,yes,yes
    NCS_MILL,2011-06-30,yes,yes
    NCS_WIND,2011-10-03,yes,yes
  ncs_damages: |
    contract,trading_month,liquidated_damages
    NCS_MILL,2011-06,5000
  ncs_remedy_requests: |
    contract,received,answered
    NCS_MILL,2011-06-02,2011-06-10
  ncs_reports: |
    operator,trading_month,invoicing_date,reported
    GRID_CO,2011-07,2011-09-08,2011-09-08 14:10
  ncs_opportunities: |
    facility,trading_interval,would_assist
    PEAKER,2011-07-01 08:00,yes
  procurements: |
    procurement,estimated_hours,augmentation_estimate,interest_closed,provider_found,lowest_provider_cost,operator_told,respondents_told,tender_announced,tender_held,certification_due,costs_determined,interest_costs,certification_costs,tender_costs,advance_received,minimum_period_ends,standard_contract_developed,invitation_due,invitation_issued,results_due,results_announced
    EAST_LINE,120,40000000,2010-11-15,yes,35000000,,,2010-11-24,yes,2011-01-31,2011-05-16,8000,12000,31000,45000,2011-09-30,2010-06-30,2011-02-07,2011-02-07,2011-04-04,2011-04-01
    SOUTH_LINE,60,2000000,2011-02-14,yes,3500000,yes,yes,,,,2011-03-14,7000,0,0,10000,,,,,,
  tenders: |
    tender,procurement,submitted,certified,certified_mw,offered_mw,offered_availability_payment,offered_energy_price,part_acceptable,accepted_mw,applicant_was_participant,result_notified
    PEAKER_BID,EAST_LINE,2011-03-01,2011-01-20,80,80,950000,250,no,80,yes,2011-04-01
    MILL_BID,EAST_LINE,2011-03-02,2011-01-27,25,25,200000,180,yes,20,yes,2011-04-01

  # Credit.
  credit_standing: |
    participant,from,meets_credit_criteria,credit_limit
    ACACIA,,yes,
    BANKSIA,,yes,
    BANKSIA,2011-10-01,no,600000
    STATE_GEN,,yes,
  credit_support: |
    support,participant,form,amount,lodged,effective,expires,impaired,amount_left,replacement,provider_meets_criteria,provider_is_participant
    GUARANTEE_1,BANKSIA,guarantee,600000,2011-09-20,2011-10-01,2011-11-01,,,GUARANTEE_2,yes,no
    GUARANTEE_2,BANKSIA,guarantee,600000,2011-10-14,2011-11-01,,2011-11-18,0,DEPOSIT_1,yes,no
    DEPOSIT_1,BANKSIA,security_deposit,730000,2011-11-18,2011-11-18,,,,,,
  deposit_charges: |
    support,trading_month,deposit_charges
    DEPOSIT_1,2011-11,25
  bank_bill_rates: |
    from,bank_bill_rate
    2011-06-01,0.0475

  # Registration, certification and testing. PROGRAMME's Verification Test came late.
  equipment: |
    facility,has_interval_meter,sent_out_capacity_mw,name_plate_capacity_mw,has_ramp_rate
    PEAKER,yes,80,85,yes
    BASELOAD,yes,200,220,yes
    MILL,yes,,,no
    PROGRAMME,,,,no
  loss_factor_returns: |
    facility,trading_month,provided
    PEAKER,2011-06,2011-05-30
    WIND_FARM,2011-06,2011-05-30
    MILL,2011-06,2011-05-30
    BASELOAD,2011-06,2011-05-30
  registrations: |
    facility,registered,class,minimum_notice_hours,first_verified
    MILL,2011-06-01,curtailable_load,2,2011-06-21
    PROGRAMME,2011-10-01,demand_side_programme,4,
  notice_changes: |
    facility,changed,old_notice_hours,new_notice_hours
    MILL,2011-08-01,2,4
  deregistrations: |
    facility,applied,proposed_date,registered_under_4_8_3
    PROGRAMME,2011-11-28,2012-09-30,
  intermittent_loads: |
    facility,accepted,class,meets_earlier_conditions,has_network_agreement
    MILL,2011-06-01,curtailable_load,yes,yes
  association_applications: |
    load,received,acknowledged,decided,accepted,contract_start,contract_end,associated_from,associated_to,has_diagram,diagram_forwarded
    MILL,2011-11-01,2011-11-02,2011-11-08,yes,2012-10-01,2013-09-30,2012-10-01,2013-09-30,yes,2011-11-09
  association_changes: |
    load,received,acknowledged,decided,accepted,first_day_affected
    MILL,2011-11-24,2011-11-25,,yes,2012-10-01
  certifications: |
    facility,assigned,class,availability_class,class_reflects_hours
    PROGRAMME,2011-08-19,demand_side_programme,4,yes
  capacity_offers: |
    facility,submitted,class,offer_price,offer_mw,required_mw
    PEAKER,2011-09-12,scheduled_generator,155000.50,80,80
  capacity_tests: |
    facility,tested,notice_given_hours,notice_required_hours,test_started,test_hours,test_window_opens,test_window_closes
    PROGRAMME,2011-11-10,4,4,2011-11-10 14:00,2,2011-11-10 12:00,2011-11-10 18:00
  failed_tests: |
    facility,failed,first_reduction_mw,second_reduction_mw
    PROGRAMME,2011-11-30,17.5,16
  credit_reductions: |
    facility,reduced,reduction_mw
    PROGRAMME,2011-11-30,2
  supplementary_offers: |
    facility,offered,needed_from
    PROGRAMME,2011-11-03,2012-01-01
  verification_tests: |
    facility,capacity_year,verified,registration_notified,in_certified_period
    MILL,2010-10,2011-06-21,2011-06-01,
    PROGRAMME,2011-10,2011-12-02,2011-10-01,yes

  # Operations.
  price_limits: |
    minimum_stem_price,alternative_maximum_stem_price,maximum_reserve_capacity_price
    -300,500,200000
  ancillary_contracts: |
    ancillary_contract,entered,under_3_11_8,pays_for_energy,priced_under_3_13_3
    RESERVE_1,2011-06-15,yes,no,yes
  instructions: |
    instruction,facility,issued,takes_effect,required_level,states_ramp_rate,ends_decrease
    DI_1,PEAKER,2011-07-01 07:05,2011-07-01 07:30,target_output,yes,
    DI_2,PROGRAMME,2011-11-10 10:00,2011-11-10 14:00,decrease_in_consumption,no,
    DI_3,PROGRAMME,2011-11-10 12:00,2011-11-10 16:00,decrease_in_consumption,no,yes
  merit_orders: |
    merit_order,trading_day,for_decommitment
    PEAK_INCREASE,2011-08-15,no
  merit_order_entries: |
    merit_order,facility,price,rank
    PEAK_INCREASE,BASELOAD,120,1
    PEAK_INCREASE,PEAKER,120,2
  operational_data: |
    trading_day,provided
    2011-10-25,2011-10-27 09:15
    2011-10-26,2011-10-31 11:40
