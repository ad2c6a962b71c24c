# A synthetic Capacity Year, which `example --year` writes. No name or figure in it is real.
format: 2

year:
  summary: >
    A synthetic Capacity Year, from October 2010 to September 2011, with 40 facilities and 8 participants.
    RC_2010_11 commences during it, on 1 July 2011.
  seed: 2010
  from: 2010-10-01
  to: 2011-09-30

  groups:
    participants: [ACACIA, BANKSIA, JARRAH, KARRI, SHEOAK, TUART, WANDOO, STATE_GEN]
    coal: {prefix: COAL_, count: 6}
    gas: {prefix: GAS_, count: 7}
    peakers: {prefix: PEAKER_, count: 8}
    wind: {prefix: WIND_, count: 5}
    mills: {prefix: MILL_, count: 6}
    towns: {prefix: TOWN_, count: 8}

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

  tables:
    participants:
      - for: {participant: participants}
        cells: {is_egc: [no, no, no, no, no, no, no, yes]}

    facilities:
      - for: {facility: coal}
        cells:
          participant: [STATE_GEN, STATE_GEN, KARRI]
          class: scheduled_generator
          loss_factor: 0.985 to 1.010
          capacity_credits_mw: 170 to 200
      - for: {facility: gas}
        cells:
          participant: [STATE_GEN, ACACIA, JARRAH, SHEOAK]
          class: scheduled_generator
          loss_factor: 0.995 to 1.030
          capacity_credits_mw: 90 to 160
      - for: {facility: peakers}
        cells:
          participant: [ACACIA, TUART, JARRAH, STATE_GEN]
          class: scheduled_generator
          loss_factor: 1.000 to 1.060
          capacity_credits_mw: 35 to 110
      - for: {facility: wind}
        cells:
          participant: [WANDOO, SHEOAK, ACACIA]
          class: non_scheduled_generator
          loss_factor: 0.930 to 1.020
          capacity_credits_mw: 8 to 35
          decrease_price_peak: -40.00 to -10.00
          decrease_price_offpeak: -60.00 to -30.00
      - for: {facility: mills}
        cells:
          participant: [BANKSIA, BANKSIA, KARRI]
          class: curtailable_load
          loss_factor: 1.020 to 1.080
          capacity_credits_mw: 8 to 20
          relevant_demand_mw: 26 to 40
          measurement: capacity_credits
          decrease_price_peak: 350 to 450
          decrease_price_offpeak: 250 to 330
          available_hours: [24, 48]
      - for: {facility: towns}
        cells:
          participant: [STATE_GEN, BANKSIA, TUART, STATE_GEN, JARRAH, WANDOO, ACACIA, SHEOAK]
          class: non_dispatchable_load
          loss_factor: 1.010 to 1.070

    intervals:
      - for: {trading_interval: Interval}
        cells:
          mcap: {product: [45, daily_price, seasonal, weather, 0.9 to 1.1], places: 2}

    months:
      - for: {trading_month: Month}
        cells:
          monthly_reserve_capacity_price: 11000
          market_fee_rate: 0.30
          system_operation_fee_rate: 0.15
          regulator_fee_rate: 0.05

    meter:
      - for: {facility: coal, trading_interval: Interval}
        cells:
          metered_mwh: {product: [facilities.capacity_credits_mw, 0.5, loading, daily, 0.98 to 1.02], places: 3}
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
      - for: {facility: mills, trading_interval: Interval}
        cells:
          metered_mwh: {product: [facilities.relevant_demand_mw, -0.5, loading, 0.95 to 1.05], places: 3}
      - for: {facility: towns, trading_interval: Interval}
        cells:
          metered_mwh: {product: [-95, daily, seasonal, weather, 0.98 to 1.02], places: 3}

    dispatch:
      - for: {facility: gas, trading_interval: Interval}
        spells: {count: 30, length: 2 to 6}
        cells:
          qualifying_mwh: {product: [meter.metered_mwh, facilities.loss_factor], places: 3}
          resource_plan_mwh: {product: [meter.metered_mwh, 0.6 to 0.9], places: 3}
          applicable_price: {product: [intervals.mcap, 1.2 to 2], places: 2}
      - for: {facility: coal, trading_interval: Interval}
        spells: {count: 12, length: 2 to 8}
        cells:
          qualifying_mwh: {product: [meter.metered_mwh, facilities.loss_factor], places: 3}
          resource_plan_mwh: {product: [meter.metered_mwh, 0.85 to 0.95], places: 3}
          applicable_price: {product: [intervals.mcap, 1.1 to 1.5], places: 2}
      - for: {facility: wind, trading_interval: Interval}
        spells: {count: 20, length: 2 to 8}
        cells:
          instructed_mwh: {product: [facilities.capacity_credits_mw, 0.1 to 0.4], places: 2}
      - for: {facility: mills, trading_interval: Interval}
        spells: {count: 6, length: 4 to 8}
        cells:
          instructed_mwh: {product: [facilities.capacity_credits_mw, 0.5], places: 1}

    associations: [{headings: [load, programme, from, to, minimum_load_mw]}]

    supplied:
      - for: {subject: participants, period: Month}
        cells: {clause: RCSA, value: -400000.00 to 1500000.00}
      - for: {subject: participants, period: Month}
        cells: {clause: monthly_BSA, value: -300000.00 to 300000.00}
      - for: {subject: participants, period: Month}
        cells: {clause: ASSA, value: -20000.00 to 15000.00}
      - for: {subject: participants, period: Month}
        cells: {clause: COCSA, value: 0}
      - for: {subject: participants, period: Month}
        cells: {clause: RSA, value: -500.00 to 500.00}

    ncs_contracts: [{headings: [contract, facility, operator, starts, ends, monthly_availability_payment]}]
    ncs_damages: [{headings: [contract, trading_month, liquidated_damages]}]

  revision:
    - {table: meter, column: metered_mwh, rows: 400, times: 0.97 to 1.03}
    - {table: dispatch, column: instructed_mwh, rows: 8, only: {facility: mills}, times: 0.6 to 0.95}
    - {table: intervals, column: mcap, rows: 12, also_in: dispatch, times: 0.9 to 1.1}
    - {table: dispatch, column: qualifying_mwh, rows: 10, times: 0.95 to 1.05}
    - {table: facilities, column: loss_factor, rows: 1, only: {facility: wind}, times: 1.01}
    - {table: dispatch, late_rows: 4}

  statement:
    amount: 6.17.6
    by: [participant, month]
    faults: [sign reversed, not revised, doubled, left out]
