# The main tables. The tables_*.yaml files hold those that only a few clauses read.
format: 2

units:
  $: {money: yes}
  MW: {adds_over: entities}
  MWh: {means: MW*h}
  # For files of facts, and drafts, that use other sizes.
  W: {means: 0.000001 MW}
  kW: {means: 0.001 MW}
  Wh: {means: 0.000001 MWh}
  kWh: {means: 0.001 MWh}
  GWh: {means: 1000 MWh}
  c: {means: 0.01 $}

entities:
  Participant:
    key: participant
    listed_in: [participants.participant, facilities.participant]
  Facility:
    key: facility
    listed_in: [facilities.facility]
    belongs_to: participant
  Operator:
    key: operator
    listed_in: [network_operators.operator, ncs_contracts.operator]
  Contract: {key: contract, listed_in: [ncs_contracts.contract], belongs_to: contract_facility}
  Procurement: {key: procurement, listed_in: [procurements.procurement]}
  Tender: {key: tender, listed_in: [tenders.tender], belongs_to: tender_procurement}
  Support: {key: support, listed_in: [credit_support.support], belongs_to: supported_participant}
  Payee: {key: payee, listed_in: [priority_claims.payee]}
  AncillaryContract: {key: ancillary_contract, listed_in: [ancillary_contracts.ancillary_contract]}
  Instruction: {key: instruction, listed_in: [instructions.instruction], belongs_to: instructed_facility}
  MeritOrder: {key: merit_order, listed_in: [merit_orders.merit_order]}

enumerations:
  FacilityClass:
    - scheduled_generator
    - non_scheduled_generator
    - dispatchable_load
    - non_dispatchable_load
    - interruptible_load
    - curtailable_load
    - demand_side_programme
  Measurement: [capacity_credits, stipulated_default_load]
  Purpose: [energy, system_restart, dispatch_support, load_rejection, other_ancillary_service]
  NcsDirection: [increase_output, reduce_consumption]

tables:
  participants:
    summary: Market Participants. One that is not listed takes the defaults.
    keys: {participant: Participant}
    optional: yes
    columns:
      is_egc:
        type: yes/no
        default: no
        summary: Whether it is the Electricity Generation Corporation

  facilities:
    summary: Standing data. A row holds, whole, until the facility's next row.
    keys: {facility: Facility}
    dated: from
    row_exists: is_registered
    in_force_while: registered
    columns:
      participant: {type: Participant, summary: Who the facility is registered to}
      registered: {type: yes/no, default: yes, summary: "While no, the facility counts for nothing"}
      class: {type: FacilityClass, summary: Its facility class}
      loss_factor:
        type: number
        least: 0
        usual: [0.8, 1.2]
        summary: Adjusts its energy to the Reference Node
      capacity_credits_mw: {type: MW, least: 0, usual: [1, 200], summary: Its Capacity Credits}
      relevant_demand_mw:
        type: MW
        least: 0
        usual: [1, 200]
        clause: 4.26.2C, later 4.26.2CA
        summary: Its Relevant Demand
      measurement: {type: Measurement, summary: The basis on which a Curtailable Load chose to be measured}
      stipulated_default_load_mw: {type: MW, least: 0, usual: [0, 100], summary: Its Stipulated Default Load}
      decrease_price_peak: {type: $/MWh, usual: [-100, 600], summary: Its price for a decrease at peak}
      decrease_price_offpeak: {type: $/MWh, usual: [-100, 600], summary: Its price for a decrease off peak}
      ncs_price: {type: $/MWh, usual: [0, 600], summary: The energy price in its Network Control Service Contract}
      available_hours: {type: h, least: 0, usual: [24, 96], summary: The hours a year it is certified to be available}
      annual_capacity_payments:
        type: $
        least: 0
        usual: [10000, 20000000]
        summary: Its Capacity Credit payments for the whole Capacity Year

  intervals:
    summary: Prices and rates for each Trading Interval.
    keys: {trading_interval: Interval}
    columns:
      mcap:
        type: $/MWh
        fact: MCAP
        usual: [0, 400]
        clause: the definition of MCAP
        summary: The Marginal Cost Administered Price
      refund_rate:
        type: $/MW
        least: 0
        usual: [0, 50]
        clause: the Refund Table
        summary: The refund for each MW short in the interval

  months:
    summary: Prices and rates for each Trading Month.
    keys: {trading_month: Month}
    columns:
      monthly_reserve_capacity_price:
        {type: $/MW, least: 0, usual: [5000, 20000], summary: The Monthly Reserve Capacity Price}
      market_fee_rate: {type: $/MWh, least: 0, usual: [0, 1], summary: The Market Fee rate}
      system_operation_fee_rate: {type: $/MWh, least: 0, usual: [0, 1], summary: The System Operation Fee rate}
      regulator_fee_rate: {type: $/MWh, least: 0, usual: [0, 1], summary: The Regulator Fee rate}

  meter:
    summary: Meter readings.
    keys: {facility: Facility, trading_interval: Interval}
    columns:
      metered_mwh:
        type: MWh
        usual: [-100, 200]
        summary: Energy at the meter, generation positive and consumption negative

  dispatch:
    summary: One row for each facility and interval with an instruction. It may be empty.
    keys: {facility: Facility, trading_interval: Interval}
    row_exists: is_instructed
    columns:
      purpose: {type: Purpose, default: energy, summary: What the instruction was for}
      instructed_mwh:
        type: MWh
        least: 0
        usual: [0, 100]
        summary: The reduction asked for, positive, Network Control Service included
      qualifying_mwh: {type: MWh, usual: [0, 200], clause: 6.17.8, summary: The qualifying quantity}
      resource_plan_mwh: {type: MWh, usual: [0, 200], summary: The quantity in the Resource Plan}
      applicable_price: {type: $/MWh, usual: [0, 600], clause: 6.17.7, summary: The applicable price}
      contract_price: {type: $/MWh, usual: [0, 600], summary: The price in the Ancillary Services Contract}
      bsc_mwh: {type: MWh, default: 0, usual: [0, 50], summary: Balancing Support Contract energy}
      ncs_mwh:
        type: MWh
        default: 0
        least: 0
        usual: [0, 50]
        summary: Network Control Service energy, as System Management reported it
      ncs_direction: {type: NcsDirection, summary: Which way the Network Control Service instruction went}
      ncs_contract: {type: Contract, summary: The Network Control Service Contract that it was given under}
      schedule_under_6_15_1a:
        type: yes/no
        default: no
        summary: Whether the Dispatch Schedule was set under 6.15.1(a)
      paragraph_ia_applies: {type: yes/no, default: no, summary: Whether 6.17.6(b)(iA) applies}

  associations:
    summary: Which loads make up each programme. A load is in one programme at a time.
    keys: {load: Facility}
    dated: from and to
    optional: yes
    columns:
      programme: {type: Facility, summary: The programme that the load is associated with}
      minimum_load_mw: {type: MW, least: 0, usual: [0, 50], summary: The load's expected minimum consumption}

  obligations:
    summary: Reserve Capacity Obligations. A row holds until the facility's next row.
    keys: {facility: Facility}
    dated: from
    columns:
      rcoq_mw:
        type: MW
        least: 0
        usual: [0, 200]
        clause: 4.12.4
        summary: Its Reserve Capacity Obligation Quantity
