format: 2
about:
  title: Energy settlement in Western Australia's market since October 2023
  covers:
    from: 2023-10-01
    to: 2027-09-30
    why: this market began on 2023-10-01, and the latest wording that we know is that of 2026-10-01

calendar:
  utc_offset: +08:00
  day_starts: 08:00
  date_order: day-first
  periods:
    DispatchInterval: {length: 5 minutes, key: dispatch_interval, label: Dispatch Interval}
    Interval: {length: 30 minutes, key: interval, label: Trading Interval}
    Day: {length: 1 day, key: day, label: Trading Day}
    Month: {length: 1 month, key: month, label: Trading Month}
    FinancialYear: {length: 1 year, starts: july, key: financial_year, label: Financial Year}

units:
  $: {money: yes}
  MW: {adds_over: entities}
  MWh: {means: MW*h}
  kWh: {means: 0.001 MWh}

entities:
  Participant: {key: participant, listed_in: [facilities.participant]}
  Facility: {key: facility, listed_in: [facilities.facility], belongs_to: participant}

tables:
  facilities:
    summary: Who holds each facility. AEMO's list has no dates, so add `from` where one has changed hands.
    keys: {facility: Facility}
    dated: from
    columns:
      participant: {type: Participant, summary: The participant that holds it}
  prices:
    summary: The market clearing prices.
    keys: {dispatch_interval: DispatchInterval}
    columns:
      energy_price: {type: $/MWh, summary: The price of energy, usual: [-1000, 2000]}
      contingency_raise_price: {type: $/MWh, summary: The price of a MW of reserve for an hour, usual: [0, 3000]}
  meter:
    summary: Revenue meter readings, which are not public. Each takes the place of its half hour's SCADA.
    keys: {facility: Facility, interval: Interval}
    optional: yes
    row_exists: has_reading
    estimate: It rests on the energy that SCADA measured, wherever there is no revenue meter reading.
    columns:
      metered_mwh: {type: MWh, summary: Net energy before losses. Energy sent out is positive, usual: [-300, 300]}
  scada:
    summary: Each facility's net energy, as the control system measured it.
    keys: {facility: Facility, dispatch_interval: DispatchInterval}
    row_exists: has_scada
    estimate: A facility counts as nothing while it has no SCADA, which leaves out most loads.
    columns:
      scada_mwh: {type: MWh, summary: The energy of the five minutes. Energy sent out is positive, usual: [-50, 50]}
  loss_factors:
    summary: The two parts of each Loss Factor, which are not in AEMO's downloads.
    keys: {facility: Facility, financial_year: FinancialYear}
    optional: yes
    estimate: A Loss Factor that is not given is taken as 1.
    columns:
      transmission_loss_factor: {type: number, default: 1, least: 0, usual: [0.7, 1.3]}
      distribution_loss_factor: {type: number, default: 1, least: 0, usual: [0.7, 1.3]}
  contract_positions:
    summary: Each participant's Net Contract Position, which is not public.
    keys: {participant: Participant, interval: Interval}
    optional: yes
    row_exists: has_position
    estimate: >
      A contract position that is not given is taken as 0, so all that energy counts as traded at the
      market's price, and the figure is not what AEMO settled.
    columns:
      net_contract_position: {type: MWh, default: 0, summary: Energy sold under contract less energy bought}
  schedules:
    summary: The reserve for which each facility was enabled.
    keys: {facility: Facility, dispatch_interval: DispatchInterval}
    row_exists: is_scheduled
    columns:
      contingency_raise_mw: {type: MW, default: 0, summary: AEMO leaves it blank if there is none, usual: [0, 500]}
  reserve_adjustments:
    summary: What else bears on the payment for contingency reserve.
    keys: {facility: Facility, dispatch_interval: DispatchInterval}
    optional: yes
    estimate: >
      A performance factor that is not given is taken as 1, and an availability payment or a refund as 0, so the
      figure is what the reserve was worth at the market's price, and not what AEMO paid.
    columns:
      performance_factor: {type: number, default: 1, least: 0, usual: [0, 1]}
      availability_payment: {type: $, default: 0}
      reserve_refund: {type: $, default: 0}

payments:
  energy_trading_amount: paid_to
  contingency_reserve_payment: paid_to

titles:
  reference_trading_price: Reference Trading Price
  loss_factor: Loss Factor
  metered_schedule: Metered Schedule
  net_energy: Net energy
  is_measured: Has a meter reading or SCADA
  is_trading: Has energy or a contract position
  net_trading_quantity: Net Trading Quantity
  energy_trading_amount: Energy trading amount
  contingency_reserve_payment: Payment for Contingency Reserve Raise
  participant: Participant
  energy_price: Energy clearing price
  contingency_raise_price: Contingency Reserve Raise clearing price
  scada_mwh: Energy measured by SCADA
  has_scada: Has SCADA
  metered_mwh: Revenue meter reading
  has_reading: Has a revenue meter reading
  transmission_loss_factor: Transmission Loss Factor
  distribution_loss_factor: Distribution Loss Factor
  net_contract_position: Net Contract Position
  has_position: Has a contract position
  contingency_raise_mw: Reserve enabled
  is_scheduled: Is in the schedule
  performance_factor: Performance factor
  availability_payment: Availability payment
  reserve_refund: Refund
