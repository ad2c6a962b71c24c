# What people call each amount and fact. A capitalised title is the Rules' own term.
format: 1
titles:
  # Dispatch
  DIP: Dispatch Instruction Payment
  is_paid_nothing: Excluded from the payment
  scheduled_payment: Payment for departing from a plan
  is_on_schedule: On schedule
  is_second_exception: Excluded by paragraph (iA)
  departure_is_paid: Departure is paid for
  departure_quantity: Departure from the plan
  departure_price: Price for the departure
  non_scheduled_payment: Payment for output forgone
  forgone_output: Output forgone
  forgone_output_price: Price for output forgone
  curtailment_payment: Payment for curtailment
  curtailment_quantity: Quantity curtailed
  curtailment_price: Price for curtailment
  requested_curtailment: Curtailment requested
  consumption: Consumption
  ncs_payment: Payment for network control energy
  ncs_quantity: Network control quantity
  ncs_energy_price: Price for network control energy
  is_peak: Peak Trading Interval
  place_among_equals: Place among equal prices
  ranking_capacity: Capacity that breaks a tie

  # Capacity and refunds
  deficit_refund: Facility Forced Outage Refund
  deficit_refund_cap: Cap on the facility's refund
  capacity_deficit: Capacity deficit
  programme_deficit: Programme's capacity deficit
  minimum_load: Minimum load
  generation_deficit_refund: Participant Forced Outage Refund
  capacity_shortfall: Capacity Shortfall
  generation_refund: Capacity Cost Refund for generators
  generation_refund_cap: Cap on the generators' refund
  net_stem_refund: Net STEM Refund
  net_stem_shortfall: Net STEM Shortfall
  maximum_participant_generation_refund: Maximum Participant Generation Refund
  programme_refund: Capacity Cost Refund for a Curtailable Load
  programme_refund_cap: Cap on the load's or programme's refund
  uncapped_programme_refund: Refund before the cap
  shortfall_refund: Refund for a shortfall
  capacity_cost_refund: Capacity Cost Refund
  credits_after_failed_tests: Load's Capacity Credits after two failed tests
  generator_credits_after_failed_tests: Generator's Capacity Credits after two failed tests
  reduced_credits_refund: Refund on reduced Capacity Credits
  verification_due: Due date of the Verification Test
  association_start: Start of the Association Period
  association_end: End of the Association Period

  # Network control
  tender_cost: Monthly cost of a tender
  contract_payment: Network Control Service Contract payment
  procurement_balance: Balance of procurement costs
  balance_owed_by_operator: Balance owed by the Network Operator
  balance_owed_to_operator: Balance owed to the Network Operator
  reported_amount: Network control amount reported
  reported_quantity: Network control quantity reported
  reported_price: Network control price reported

  # Settlement
  metered_schedule: Metered Schedule
  consumption_share: Consumption Share
  contributing_quantity: Contributing quantity
  total_contributing_quantity: Total contributing quantity
  MPNCSA: Market Participant Network Control Service settlement amount
  NONCSA: Network Operator Network Control Service settlement amount
  MPFSA: Market Participant Fee settlement amount
  monthly_participant_generation: Monthly Participant Generation
  monthly_participant_load: Monthly Participant Load
  NMNSSA: Net Monthly Non-STEM Settlement Amount
  NMNOSA: Net Monthly Network Operator Settlement Amount
  RCSA: Reserve Capacity settlement amount
  BSA: Balancing settlement amount
  monthly_BSA: Balancing settlement amount for the month
  ASSA: Ancillary Services settlement amount
  COCSA: Commitment and outage compensation settlement amount
  RSA: Reconciliation settlement amount
  priority_payment: Priority payment after a default
  priority_claim: Priority claim
  all_priority_claims: All priority claims
  capacity_and_ancillary_claim: Claim for supplementary capacity and Ancillary Services
  ncs_claim: Claim for network control
  first_interval: First registered interval
  holder: Participant that holds the facility

  # Credit
  operator_credit_limit: Network Operator's Credit Limit
  payments_in_70_days: Payments that can fall in 70 days
  required_support: Credit Support required
  cover: Cover given
  deposit_interest: Interest on a Security Deposit

  # Conditions
  needs_decrease_prices: Must give prices for a decrease
  needs_interval_meter: Needs an interval meter
  can_hold_credits: Can hold Capacity Credits
  is_not_commissioned: Deemed not to be commissioned
  is_late_and_testing: Late, and still under test
  is_new_and_due: New, with its capacity due
  is_late_and_untested: Late, and not yet tested
  counts_as_generator: Counts as a generator
  holds_generation_credits: Holds Capacity Credits for a generator
  is_part_of_programme: Is part of the programme
  has_viable_provider: Has a viable provider
  contract_runs_during: Contract runs in the month
  is_payable: Contract is payable
  goes_before: Goes first among equal prices
  is_curtailed: Is curtailed
  gives_ncs: Gives a Network Control Service
  has_loads: Has loads
  is_contributing_load: Is a contributing load
  is_current: Credit Support is current
  is_for_operator: Credit Support is for the Network Operator
  is_programme: Is a programme
  is_programme_during: Is a programme in the month
  is_registered_during: Is registered in the month
  is_in_service: Is to give the service
  is_owed_report: Is owed a report
  is_dispatched_under: Is dispatched under the contract

  # Facts. One with no title here reads well enough as its name.
  is_egc: Is the Electricity Generation Corporation
  participant: Participant
  is_instructed: Has a Dispatch Instruction
  is_registered: Is registered
  class: Facility class
  loss_factor: Loss Factor
  capacity_credits_mw: Capacity Credits
  relevant_demand_mw: Relevant Demand
  measurement: Basis of measurement
  stipulated_default_load_mw: Stipulated Default Load
  decrease_price_peak: Peak price for a decrease
  decrease_price_offpeak: Off-peak price for a decrease
  ncs_price: Contract price for network control
  available_hours: Certified hours of availability
  annual_capacity_payments: Capacity payments for the year
  MCAP: Marginal Cost Administered Price
  refund_rate: Refund rate
  monthly_reserve_capacity_price: Monthly Reserve Capacity Price
  market_fee_rate: Market Fee rate
  system_operation_fee_rate: System Operation Fee rate
  regulator_fee_rate: Regulator Fee rate
  metered_mwh: Metered energy
  purpose: Purpose of the instruction
  instructed_mwh: Instructed reduction
  qualifying_mwh: Qualifying quantity
  resource_plan_mwh: Resource Plan quantity
  applicable_price: Applicable price
  contract_price: Ancillary Services Contract price
  bsc_mwh: Balancing Support Contract energy
  ncs_mwh: Network Control Service energy
  ncs_direction: Direction of network control
  ncs_contract: Network Control Service Contract
  schedule_under_6_15_1a: Dispatch Schedule set under 6.15.1(a)
  paragraph_ia_applies: Paragraph (iA) applies
  programme: Demand Side Programme
  minimum_load_mw: Expected minimum consumption
  rcoq_mw: Reserve Capacity Obligation Quantity
  reserve_capacity_cycle: Reserve Capacity Cycle
  commissioning_test: Commissioning Test
  availability_class: Availability Class
  offer_mw: Quantity offered at auction
  required_mw: Quantity to be offered
  notice_given_hours: Notice given
  notice_required_hours: Notice required
  test_hours: Length of the test
  test_energy_mwh: Energy scheduled in the test
  test_dispatch_schedule_mwh: Dispatch Schedule over the test
  first_reduction_mw: Reduction in the first test
  second_reduction_mw: Reduction in the second test
  first_capability_mw: Capability in the first test
  second_capability_mw: Capability in the second test
  reduction_mw: Capacity Credits given up
  credit_limit: Credit Limit
  support_amount: Amount of Credit Support
  amount_left: Cover left
  deposit_charges: Charges on the deposit
  bank_bill_rate: Bank Bill Rate
  total_amount: Total Amount
  service_fees: Service Fee Settlement Amounts
  capacity_and_ancillary_payments: Supplementary capacity and Ancillary Service payments
  ncs_payments: Network control payments
  repayments: Funds to be repaid
  net_amount_payable: Net entitlement
  monthly_availability_payment: Monthly Availability Payment
  liquidated_damages: Liquidated damages
  invoicing_date: Invoicing Date
  estimated_hours: Expected hours of service
  augmentation_estimate: Estimated cost of augmentation
  interest_costs: Costs of seeking expressions of interest
  certified_mw: Certified level of service
  offered_mw: Quantity tendered
  accepted_mw: Quantity accepted
  offered_availability_payment: Monthly Availability Payment offered
  offered_energy_price: Energy price offered
  minimum_stem_price: Minimum STEM Price
  alternative_maximum_stem_price: Alternative Maximum STEM Price
  maximum_reserve_capacity_price: Maximum Reserve Capacity Price
  under_3_11_8: Made under 3.11.8
  priced_under_3_13_3: Priced under 3.13.3
  under_7_7_7b: Given under 7.7.7(b)
  registered_under_4_8_3: Registered under 4.8.3
  sent_out_capacity_mw: Sent out capacity
  name_plate_capacity_mw: Name plate capacity
  minimum_notice_hours: Minimum notice for dispatch
  old_notice_hours: Notice before the change
  new_notice_hours: Notice after the change
