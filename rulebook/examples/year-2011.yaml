# A synthetic Capacity Year, which `example --year --starting 2011` writes. No name or figure in it is real.
format: 2

year:
  summary: >
    A synthetic Capacity Year, from October 2011 to September 2012, with 19 facilities and 5 participants.
    RC_2010_29 commences on its first day. It has facts for the refunds, and for every requirement then in force.
    The rulebook covers days up to 30 June 2012, and sources.yaml acknowledges that the last three months lie beyond.
  seed: 2011
  from: 2011-10-01
  to: 2012-09-30

  sources: |
    all tables:
      acknowledge:
        beyond-the-rulebook: The synthetic year runs on to September 2012, so that its yearly caps are whole.

  groups:
    participants: [ACACIA, BANKSIA, JARRAH, KARRI, STATE_GEN]
    gas: {prefix: GAS_, count: 3}
    instructed: [GAS_2, GAS_3]
    peakers: [PEAKER]
    wind: {prefix: WIND_, count: 2}
    smelters: [SMELTER]
    programmes: {prefix: PROGRAMME_, count: 3}
    mills: {prefix: MILL_, count: 6}
    towns: {prefix: TOWN_, count: 3}

  shapes:
    # From 08:00, every two hours.
    daily: {over: Day, values: [0.92, 0.95, 0.97, 1, 1.05, 1.1, 1, 0.85, 0.72, 0.66, 0.66, 0.78]}
    daily_price: {over: Day, values: [1, 1.1, 1.2, 1.35, 1.5, 1.6, 1.1, 0.8, 0.6, 0.5, 0.55, 0.75]}
    # From October. Demand peaks in summer, and again in winter.
    seasonal: {over: CapacityYear, values: [0.8, 0.84, 0.92, 1, 1.05, 1, 0.86, 0.85, 0.92, 0.96, 0.93, 0.86]}
    weather: {wanders: 0.85 to 1.15, every: Day}
    loading: {wanders: 0.6 to 0.85, every: Day}
    breeze: {wanders: -0.1 to 0.9, every: Day, least: 0}
    called_on: {wanders: -1.5 to 0.85, every: Day, least: 0}
    outages: {wanders: -4 to 1, every: Day, least: 0}

  tables:
    participants:
      - for: {participant: participants}
        cells: {is_egc: [no, no, no, no, yes]}

    facilities:
      - for: {facility: gas}
        cells:
          participant: [STATE_GEN, ACACIA, JARRAH]
          class: scheduled_generator
          loss_factor: 0.995 to 1.030
          capacity_credits_mw: [160, 120, 100]
          annual_capacity_payments: [21120000, 15840000, 13200000]
      - for: {facility: peakers}
        cells:
          {participant: ACACIA, class: scheduled_generator, loss_factor: 1.020, capacity_credits_mw: 80,
           annual_capacity_payments: 10560000}
      - for: {facility: wind}
        cells:
          participant: [JARRAH, ACACIA]
          class: non_scheduled_generator
          loss_factor: 0.930 to 1.020
          capacity_credits_mw: [20, 30]
          annual_capacity_payments: [2640000, 3960000]
          decrease_price_peak: -40.00 to -10.00
          decrease_price_offpeak: -60.00 to -30.00
      - for: {facility: smelters}
        cells:
          {participant: KARRI, class: interruptible_load, loss_factor: 1.040, capacity_credits_mw: 10,
           annual_capacity_payments: 1320000}
      - for: {facility: programmes}
        cells:
          participant: [BANKSIA, BANKSIA, KARRI]
          class: demand_side_programme
          capacity_credits_mw: 20
          annual_capacity_payments: 2640000
          relevant_demand_mw: [30, 31, 29]
          measurement: capacity_credits
          decrease_price_peak: 350 to 450
          decrease_price_offpeak: 250 to 330
          available_hours: [24, 48]
      - for: {facility: mills}
        cells:
          participant: [BANKSIA, BANKSIA, BANKSIA, BANKSIA, KARRI, KARRI]
          class: non_dispatchable_load
          loss_factor: 1.020 to 1.080
          available_hours: 48
      - for: {facility: towns}
        cells: {participant: [STATE_GEN, JARRAH, ACACIA], class: non_dispatchable_load, loss_factor: 1.010 to 1.070}

    # MILL_6 leaves its programme at the end of March, and is still metered.
    associations:
      - for: {load: mills}
        cells:
          programme: [PROGRAMME_1, PROGRAMME_1, PROGRAMME_2, PROGRAMME_2, PROGRAMME_3, PROGRAMME_3]
          from: 2011-10-01
          to: [2012-09-30, 2012-09-30, 2012-09-30, 2012-09-30, 2012-09-30, 2012-03-31]
          minimum_load_mw: 5.2 to 6.0

    obligations:
      - for: {facility: programmes}
        cells: {from: 2011-10-01, rcoq_mw: 20}

    commissioning:
      - headings: [facility, from, deemed_not_commissioned, new_generating_system, reserve_capacity_cycle]

    intervals:
      - for: {trading_interval: Interval}
        cells:
          mcap: {product: [45, daily_price, seasonal, weather, 0.9 to 1.1], places: 2}
          refund_rate: {product: [7, daily_price, seasonal], places: 2}

    months:
      - for: {trading_month: Month}
        cells:
          monthly_reserve_capacity_price: 11000
          market_fee_rate: 0.30
          system_operation_fee_rate: 0.15
          regulator_fee_rate: 0.05

    meter:
      - for: {facility: gas, trading_interval: Interval}
        cells:
          metered_mwh:
            {product: [facilities.capacity_credits_mw, 0.5, loading, daily, seasonal, 0.95 to 1], places: 3}
      - for: {facility: peakers, trading_interval: Interval}
        cells:
          metered_mwh: {product: [facilities.capacity_credits_mw, 0.5, called_on, daily, seasonal], places: 3}
      - for: {facility: wind, trading_interval: Interval}
        cells:
          metered_mwh: {product: [facilities.capacity_credits_mw, 1.25, breeze, 0.8 to 1.1], places: 3}
      - for: {facility: smelters, trading_interval: Interval}
        cells:
          metered_mwh: {product: [-12, loading], places: 3}
      - for: {facility: mills, trading_interval: Interval}
        cells:
          metered_mwh: {product: [-4.5, loading, 0.95 to 1.05], places: 3}
      - for: {facility: towns, trading_interval: Interval}
        cells:
          metered_mwh: {product: [-50, daily, seasonal, weather, 0.98 to 1.02], places: 3}

    dispatch:
      - for: {facility: instructed, trading_interval: Interval}
        spells: {count: 40, length: 2 to 6}
        cells:
          qualifying_mwh: {product: [meter.metered_mwh, facilities.loss_factor], places: 3}
          resource_plan_mwh: {product: [meter.metered_mwh, 0.6 to 0.9], places: 3}
          applicable_price: {product: [intervals.mcap, 1.2 to 2], places: 2}
      - for: {facility: wind, trading_interval: Interval}
        spells: {count: 20, length: 2 to 8}
        cells:
          instructed_mwh: {product: [facilities.capacity_credits_mw, 0.1 to 0.4], places: 2}
      - for: {facility: programmes, trading_interval: Interval}
        spells: {count: 7, length: 4 to 8}
        cells: {instructed_mwh: 10.0}

    loss_factor_returns:
      - {for: {facility: gas}, cells: {trading_month: 2012-06, provided: 2012-05-28}}
      - {for: {facility: peakers}, cells: {trading_month: 2012-06, provided: 2012-05-28}}
      - {for: {facility: wind}, cells: {trading_month: 2012-06, provided: 2012-05-29}}
      - {for: {facility: smelters}, cells: {trading_month: 2012-06, provided: 2012-05-30}}
      - {for: {facility: mills}, cells: {trading_month: 2012-06, provided: 2012-05-30}}
      - {for: {facility: towns}, cells: {trading_month: 2012-06, provided: 2012-05-31}}

    verification_tests:
      - for: {facility: programmes}
        cells: {capacity_year: 2011-10, verified: [2011-10-18, 2011-11-02, 2011-11-21], in_certified_period: yes}

    # No tender is held after RC_2010_11.
    procurements: [{headings: [procurement]}]
    tenders: [{headings: [tender, procurement]}]

    supplied:
      - for: {subject: gas, period: Interval}
        cells: {clause: capacity_deficit, value: {product: [60, outages], places: 0}}
      - for: {subject: peakers, period: Interval}
        cells: {clause: capacity_deficit, value: {product: [80, outages], places: 0}}
      - for: {subject: wind, period: Interval}
        cells: {clause: capacity_deficit, value: 0}
      - for: {subject: smelters, period: Interval}
        cells: {clause: capacity_deficit, value: 0}
      - for: {subject: participants, period: Interval}
        cells: {clause: net_stem_shortfall, value: {product: [10, outages], places: 0}}
      - for: {subject: participants, period: Month}
        cells: {clause: maximum_participant_generation_refund, value: 9000000}
      - for: {subject: participants, period: Month}
        cells: {clause: RCSA, value: -400000.00 to 1500000.00}
      - for: {subject: participants, period: Interval}
        cells: {clause: BSA, value: -2000.00 to 2000.00}
      - for: {subject: participants, period: Month}
        cells: {clause: ASSA, value: -20000.00 to 15000.00}
      - for: {subject: participants, period: Month}
        cells: {clause: COCSA, value: 0}
      - for: {subject: participants, period: Month}
        cells: {clause: RSA, value: -500.00 to 500.00}

  written:
    dispatch: |
      facility,trading_interval,qualifying_mwh,resource_plan_mwh,applicable_price,ncs_mwh,ncs_direction,ncs_contract
      PEAKER,2012-01-25 14:00 to 2012-01-25 16:30,39.5,20,287.45,5,increase_output,NCS_PEAKER
      PEAKER,2012-02-14 15:00 to 2012-02-14 17:00,38.2,18,301.10,8,increase_output,NCS_PEAKER
    network_operators: |
      operator,meets_credit_criteria
      GRID_CO,yes
    ncs_contracts: |
      contract,facility,operator,starts,ends,monthly_availability_payment,details_given,entered
      NCS_PEAKER,PEAKER,GRID_CO,2011-12-01,2012-09-30,950000,2011-10-20,2011-10-10
    ncs_cycles: |
      contract,applications_closed,eligible_for_cycle,applied_for_cycle
      NCS_PEAKER,2012-06-29,yes,yes
    ncs_reports: |
      operator,trading_month,invoicing_date,reported
      GRID_CO,2012-01,2012-03-08,2012-03-08 14:10
      GRID_CO,2012-02,2012-04-10,2012-04-05 09:30
    ncs_opportunities: |
      facility,trading_interval,would_assist
      PEAKER,2012-01-25 14:00,yes
    default_funds: |
      trading_month,total_amount
      2012-03,70000
    priority_claims: |
      payee,trading_month,service_fees,capacity_and_ancillary_payments,net_amount_payable
      MARKET_OPERATOR,2012-03,60000,,
      ACACIA,2012-03,,20000,900000
    credit_standing: |
      participant,from,meets_credit_criteria,credit_limit
      ACACIA,,yes,
      BANKSIA,,yes,
      BANKSIA,2011-10-01,no,600000
      JARRAH,,yes,
      KARRI,,yes,
      STATE_GEN,,yes,
    credit_support: |
      support,participant,form,amount,lodged,effective,expires,impaired,amount_left,replacement,provider_meets_criteria,provider_is_participant
      GUARANTEE_1,BANKSIA,guarantee,600000,2011-09-20,2011-10-01,2012-02-01,,,GUARANTEE_2,yes,no
      GUARANTEE_2,BANKSIA,guarantee,600000,2012-01-10,2012-02-01,,2012-03-15,0,DEPOSIT_1,yes,no
      DEPOSIT_1,BANKSIA,security_deposit,730000,2012-03-15,2012-03-15,,,,,,
    deposit_charges: |
      support,trading_month,deposit_charges
      DEPOSIT_1,2012-03 to 2012-09,25
    bank_bill_rates: |
      from,bank_bill_rate
      2011-10-01,0.0475
      2012-05-01,0.0375
    equipment: |
      facility,has_interval_meter,sent_out_capacity_mw,name_plate_capacity_mw,has_ramp_rate
      GAS_2,yes,120,130,yes
      PEAKER,yes,80,85,yes
      SMELTER,yes,,,no
      PROGRAMME_1,,,,no
    registrations: |
      facility,registered,class,minimum_notice_hours
      PROGRAMME_1,2011-10-01,demand_side_programme,4
    deregistrations: |
      facility,applied,proposed_date,permanently_inoperable,accepted
      PROGRAMME_3,2012-06-15,2012-10-01,no,
      WIND_2,2012-09-24,2012-10-02,yes,2012-10-02
    intermittent_loads: |
      facility,accepted,class,meets_earlier_conditions,has_network_agreement,association_expected
      TOWN_3,2012-02-06,non_dispatchable_load,yes,yes,no
    association_applications: |
      load,received,acknowledged,decided,accepted,contract_start,contract_end,associated_from,associated_to,has_diagram,diagram_forwarded,reasons_given
      MILL_1,2012-06-05,2012-06-06,2012-06-12,yes,2012-10-01,2013-09-30,2012-10-01,2013-09-30,yes,2012-06-13,
      TOWN_1,2012-06-05,2012-06-06,2012-06-12,no,2012-10-01,2013-09-30,,,no,,yes
    association_changes: |
      load,received,acknowledged,decided,accepted,first_day_affected,reasons_given
      MILL_6,2012-03-20,2012-03-21,2012-03-22,yes,2012-04-01,
      MILL_2,2012-05-15,2012-05-15,2012-05-16,no,2012-05-16,yes
    certifications: |
      facility,assigned,class,availability_class,class_reflects_hours
      PROGRAMME_1,2012-06-20,demand_side_programme,4,yes
    capacity_offers: |
      facility,submitted,class,offer_price,offer_mw,required_mw
      PEAKER,2012-06-25,scheduled_generator,155000.50,80,80
    capacity_tests: |
      facility,tested,notice_given_hours,notice_required_hours,test_started,test_hours,test_window_opens,test_window_closes,test_energy_mwh,test_dispatch_schedule_mwh
      PROGRAMME_2,2011-11-10,4,4,2011-11-10 14:00,2,2011-11-10 12:00,2011-11-10 18:00,,
      GAS_3,2012-02-20,,,2012-02-20 13:00,1,2012-02-20 12:00,2012-02-20 18:00,92,92
    failed_tests: |
      facility,failed,first_reduction_mw,second_reduction_mw,first_capability_mw,second_capability_mw
      PROGRAMME_2,2011-11-30,17.5,16,,
      GAS_3,2012-03-05,,,92,95
    credit_reductions: |
      facility,reduced,reduction_mw
      PROGRAMME_2,2011-10-28,1
      PROGRAMME_3,2012-09-03,2
    supplementary_offers: |
      facility,offered,needed_from
      PROGRAMME_1,2011-11-03,2012-01-01
    price_limits: |
      minimum_stem_price,alternative_maximum_stem_price,maximum_reserve_capacity_price
      -300,500,200000
    ancillary_contracts: |
      ancillary_contract,entered,under_3_11_8,pays_for_energy,priced_under_3_13_3
      RESERVE_1,2011-12-15,yes,no,yes
    instructions: |
      instruction,facility,issued,takes_effect,required_level,states_ramp_rate,ends_decrease
      DI_1,PEAKER,2012-01-25 13:35,2012-01-25 14:00,target_output,yes,
      DI_2,PROGRAMME_1,2012-01-25 10:00,2012-01-25 14:00,decrease_in_consumption,no,
      DI_3,PROGRAMME_1,2012-01-25 12:00,2012-01-25 16:00,decrease_in_consumption,no,yes
    merit_orders: |
      merit_order,trading_day,for_decommitment
      PEAK_INCREASE,2012-01-25,no
    merit_order_entries: |
      merit_order,facility,price,rank
      PEAK_INCREASE,GAS_2,120,1
      PEAK_INCREASE,PEAKER,120,2
    operational_data: |
      trading_day,provided
      2012-01-23,2012-01-25 09:15
      2012-01-24,2012-01-27 11:40

  revision:
    - {table: meter, column: metered_mwh, rows: 5000, only: {facility: mills}, times: 1.05 to 1.25}
    - {table: facilities, column: relevant_demand_mw, rows: 1, only: {facility: programmes}, times: 0.93}
    - {table: associations, column: minimum_load_mw, rows: 2, times: 1.2}
    - {table: dispatch, column: instructed_mwh, rows: 8, only: {facility: programmes}, times: 0.6 to 0.8}
    - {table: intervals, column: mcap, rows: 12, also_in: dispatch, times: 0.9 to 1.1}
    - {table: intervals, column: refund_rate, rows: 96, times: 1.5}
    - {table: dispatch, late_rows: 4, only: {facility: programmes}}

  statement:
    amount: 4.26.2E
    by: [participant, month]
    faults: [sign reversed, not revised, doubled, left out]
