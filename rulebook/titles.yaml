# What people call each amount and fact. A capitalised title is the Rules' own term.
format: 2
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

  # Requirements
  decrease_prices_are_within_limits: Decrease prices are within the limits
  loss_factor_is_provided: Loss Factor is provided on time
  load_is_metered: Load has an interval meter
  new_load_is_verified: New load is verified on time
  notice_allows_registration: Notice period allows registration
  short_notice_stays_short: Short notice period stays within four hours
  long_notice_does_not_rise: Long notice period does not rise
  intermittent_load_is_eligible: Intermittent Load is eligible
  inoperable_facility_ends_on_acceptance: Inoperable facility is de-registered on acceptance
  deregistration_gives_a_month: De-registration gives a month's notice
  participant_is_supported: Participant has enough Credit Support
  operator_is_supported: Network Operator has enough Credit Support
  expiring_support_is_replaced: Expiring Credit Support is replaced on time
  impaired_support_is_replaced: Impaired Credit Support is replaced on time
  guarantor_is_acceptable: Guarantor is acceptable
  load_is_as_available_as_programme: Load is as available as its programme
  availability_class_is_allowed: Availability Class is allowed
  capacity_offer_is_valid: Auction offer is valid
  test_is_long_enough: Test is long enough
  supplementary_offer_is_allowed: Offer of supplementary capacity is allowed
  test_notice_is_enough: Notice of the test is enough
  test_is_held_on_time: Test is held on time
  schedule_follows_test: Dispatch Schedule follows the test
  programme_is_verified: Yearly Verification Test is held as required
  contract_is_authorised: Contract is authorised
  contract_runs_for_minimum_period: Contract runs for the minimum period
  no_tender_is_notified: Decision not to tender is notified
  tender_is_announced: Tender is announced on time and held
  applicant_is_a_participant: Applicant is a Market Participant
  certification_has_not_lapsed: Certification has not lapsed
  tenderer_is_certified: Tenderer is certified on time
  tenders_are_invited: Tenders are invited on time
  tender_is_within_certification: Tender is within the certified level
  tender_price_is_within_limit: Tendered price is within the limit
  tender_is_accepted_whole: Tender is split only if the tenderer allowed it
  tenderer_is_told_result: Tenderer is told its result on time
  tendered_capacity_is_applied_for: Winning tenderer applies for Certified Reserve Capacity
  serving_facility_is_registered: Contracted facility is registered
  standard_contract_is_ready: Standard contract is ready in time
  failure_is_answered: Request about a failure is answered on time
  tie_is_broken_by_size: Tie in the merit order is broken by size
  instruction_is_complete: Dispatch Instruction is complete
  end_of_decrease_has_notice: End of a decrease has enough notice
  operational_data_is_provided: Operational data is provided on time
  contract_scope_is_allowed: Ancillary Service contract pays only what is allowed
  contracted_facility_is_registered: Contracted facility is registered
  contracted_capacity_is_applied_for: Contracted participant applies for Certified Reserve Capacity
  contract_is_notified: Contract is notified on time
  quantities_are_reported: Dispatched quantities are reported on time
  ncs_has_priority: Network control is dispatched first
  application_is_acknowledged: Application is acknowledged on time
  diagram_is_forwarded: Single line diagram is forwarded on time
  association_period_is_right: Association Period is right
  refusal_to_associate_has_reasons: Refusal to associate gives reasons
  change_is_acknowledged: Application for a change is acknowledged on time
  change_is_decided: Change of association is decided on time
  timely_change_is_accepted: Timely change of association is accepted
  refusal_to_change_has_reasons: Refusal of a change gives reasons

  # Facts that requirements read
  deemed_not_commissioned: Deemed not to be commissioned
  new_generating_system: Counts as a new generating system
  is_certified: Is certified
  certified_class: Class of the certified facility
  class_reflects_hours: Availability Class fits its hours
  offers_capacity: Offers capacity at auction
  offering_class: Class of the offering facility
  offer_price: Price offered for a year
  offer_availability_class: Availability Class offered
  assigned_availability_class: Availability Class assigned
  is_tested: Is tested
  time_was_sufficient: There was time enough to arrange the test
  test_started: Start of the test
  test_window_opens: Start of the time set for the test
  test_window_closes: End of the time set for the test
  failed_twice: Failed two tests
  has_credits_reduced: Has had its Capacity Credits reduced
  offers_supplementary_capacity: Offers supplementary capacity
  needed_from: First day of the supplementary capacity
  verified: Day of the Verification Test
  registration_notified: Day that registration was notified
  in_certified_period: Tested in the certified period
  meets_credit_criteria: Meets the Acceptable Credit Criteria
  operator_meets_criteria: Operator meets the Acceptable Credit Criteria
  supported_participant: Participant that is supported
  supported_operator: Network Operator that is supported
  support_form: Form of the support
  lodged: Day that the support was lodged
  effective: First day of cover
  expires: First day without cover
  impaired: Day that the support was impaired
  replacement: Support that replaces it
  provider_meets_criteria: Guarantor meets the Acceptable Credit Criteria
  provider_is_participant: Guarantor is a Market Participant
  is_charged: Has charges on its deposit
  has_priority_claim: Has a priority claim
  contract_facility: Contracted facility
  contract_operator: Network Operator of the contract
  service_starts: First day of service
  service_ends: Last day of service
  details_given: Day that the details were given
  contract_entered: Day that the contract was entered into
  followed_tender: Followed a tender
  contract_procurement: Procurement that led to the contract
  minister_approved: Approved by the Minister
  serves_in_cycle: Serves in the cycle
  eligible_for_cycle: Eligible for the cycle
  applied_for_cycle: Applied in the cycle
  owes_damages: Owes damages
  is_asked_to_remedy: Is asked about a failure
  answered: Day of the answer
  has_report_row: Has a report
  reported: Time that the quantities were reported
  was_considered: Was considered for dispatch
  would_assist: Would help to meet the dispatch criteria
  interest_closed: Closing day for expressions of interest
  provider_found: Another provider was found
  lowest_provider_cost: Lowest cost of another provider
  operator_told: Operator was told
  respondents_told: Respondents were told
  tender_announced: Day that the tender was announced
  tender_held: Tender was held
  certification_due: Due date of certification
  costs_determined: Day that the costs were determined
  certification_costs: Costs of certification
  tender_costs: Costs of the tender
  advance_received: Advance paid by the operator
  minimum_period_ends: Last day of the minimum period
  standard_contract_developed: Day that the standard contract was ready
  invitation_due: Due date of the invitation to tender
  invitation_issued: Day that the invitation was issued
  results_due: Due date of the results
  results_announced: Day that the results were announced
  tender_procurement: Procurement that the tender is for
  submitted: Day that the tender was submitted
  by_operator: Submitted by the Network Operator
  certified: Day of certification
  part_acceptable: Part may be accepted
  applicant_was_participant: Applicant was a Market Participant
  result_notified: Day that the result was notified
  entered: Day that the contract was entered into
  pays_for_energy: Pays for energy
  instructed_facility: Facility instructed
  issued: Time of issue
  takes_effect: Time that it takes effect
  required_level: How the required level is stated
  states_ramp_rate: States a ramp rate
  ends_decrease: Ends a decrease in consumption
  order_day: Trading Day of the merit order
  for_decommitment: Is for decommitment
  is_ranked: Is in the merit order
  ranked_price: Price that it is ranked on
  rank: Place in the merit order
  data_provided: Time that the data was provided
  has_interval_meter: Has an interval meter
  has_ramp_rate: Has a ramp rate in Standing Data
  loss_factor_provided: Day that the Loss Factor was provided
  is_newly_registered: Is newly registered
  registered_class: Class that it was registered in
  first_verified: Day of the first Verification Test
  changes_notice: Changes its notice period
  applies_to_deregister: Applies to de-register
  proposed_date: Proposed end of registration
  permanently_inoperable: Can never run again
  deregistration_accepted: Day that de-registration was accepted
  becomes_intermittent_load: Becomes an Intermittent Load
  intermittent_class: Class of the load
  meets_earlier_conditions: Meets 2.30B.2(a) and (b)
  has_network_agreement: Has a network agreement
  association_expected: Is expected to be in a programme
  applies_to_associate: Applies to associate a load
  application_acknowledged: Day that the application was acknowledged
  application_decided: Day that the decision was notified
  application_accepted: Application was accepted
  contract_start: Start date of the contract to curtail
  contract_end: End date of the contract to curtail
  associated_from: First day of the association
  associated_to: Last day of the association
  has_diagram: Came with a single line diagram
  diagram_forwarded: Day that the diagram was forwarded
  application_reasons_given: Reasons were given for refusing the application
  applies_to_change: Applies to change an association
  change_acknowledged: Day that the change was acknowledged
  change_decided: Day that the decision on the change was notified
  change_accepted: Change was accepted
  first_day_affected: First day that the change affects
  change_reasons_given: Reasons were given for refusing the change
