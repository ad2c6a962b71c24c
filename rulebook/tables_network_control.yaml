format: 2
tables:
  ncs_contracts:
    summary: Network Control Service Contracts. It may be empty.
    keys: {contract: Contract}
    columns:
      facility: {type: Facility, fact: contract_facility, summary: The facility that provides the service}
      operator: {type: Operator, fact: contract_operator, summary: The Network Operator that it relates to}
      starts: {type: date, fact: service_starts, summary: The first Trading Day of service}
      ends: {type: date, fact: service_ends, summary: The last Trading Day of service}
      monthly_availability_payment:
        {type: $, least: 0, usual: [0, 2000000], summary: The Monthly Availability Payment}
      details_given: {type: date, summary: When the Network Operator gave the IMO its details}
      entered: {type: date, fact: contract_entered, summary: When it was entered into}
      followed_tender: {type: yes/no, summary: Whether it came from a tender under 5.4}
      procurement: {type: Procurement, fact: contract_procurement, summary: What that tender was for}
      minister_approved: {type: yes/no, summary: Whether the Minister approved it}

  ncs_cycles:
    summary: One row for each contract and each Reserve Capacity Cycle that covers some of its service.
    keys: {contract: Contract, applications_closed: Day}
    row_exists: serves_in_cycle
    columns:
      eligible_for_cycle: {type: yes/no, summary: Whether the facility could take part in the cycle}
      applied_for_cycle: {type: yes/no, summary: Whether Certified Reserve Capacity was applied for}

  ncs_damages:
    summary: One row for each contract and month with liquidated damages. It may be empty.
    keys: {contract: Contract, trading_month: Month}
    row_exists: owes_damages
    columns:
      liquidated_damages: {type: $, least: 0, usual: [0, 100000], summary: The damages payable}

  ncs_remedy_requests:
    summary: One row for each request to explain and remedy a failure of service.
    keys: {contract: Contract, received: Day}
    row_exists: is_asked_to_remedy
    columns:
      answered: {type: date, summary: When the participant responded}

  ncs_reports:
    summary: One row for each month in which energy was dispatched under an operator's contracts.
    keys: {operator: Operator, trading_month: Month}
    row_exists: has_report_row
    columns:
      invoicing_date: {type: date, summary: The Invoicing Date of the month's Non-STEM Settlement Statements}
      reported: {type: time, summary: When the IMO gave the operator the quantities}

  ncs_opportunities:
    summary: Intervals in which System Management weighed a facility's Network Control Service.
    keys: {facility: Facility, trading_interval: Interval}
    row_exists: was_considered
    columns:
      would_assist: {type: yes/no, summary: Whether the service would help to meet the criteria in 7.6.1}

  procurements:
    summary: One row for each need for network control that an operator notified to the IMO.
    keys: {procurement: Procurement}
    columns:
      estimated_hours: {type: h, least: 0, usual: [10, 500], summary: The hours of service expected each year}
      augmentation_estimate:
        {type: $, least: 0, usual: [100000, 50000000], summary: The estimated cost of building the network out}
      interest_closed: {type: date, summary: The closing date for expressions of interest}
      provider_found: {type: yes/no, summary: Whether anyone but the operator could provide the service}
      lowest_provider_cost:
        {type: $, least: 0, usual: [100000, 50000000], summary: The lowest cost at which one could}
      operator_told: {type: yes/no, summary: Whether the operator was told that there is no alternative}
      respondents_told: {type: yes/no, summary: Whether every respondent was told that there is no tender}
      tender_announced: {type: date, summary: When the tender process was published}
      tender_held: {type: yes/no, summary: Whether the tender process was carried out}
      certification_due: {type: date, summary: The date by which tenderers must be certified}
      costs_determined: {type: date, summary: When the IMO settled its costs}
      interest_costs: {type: $, least: 0, usual: [0, 100000], summary: Its costs of seeking interest}
      certification_costs: {type: $, least: 0, usual: [0, 100000], summary: Its costs of certification}
      tender_costs: {type: $, least: 0, usual: [0, 100000], summary: Its costs of the tender}
      advance_received: {type: $, least: 0, usual: [0, 300000], summary: What the operator paid under 5.8.4}
      minimum_period_ends: {type: date, summary: The last day of the shortest term that the operator asked for}
      standard_contract_developed: {type: date, summary: When the IMO first had a standard form of contract}
      invitation_due: {type: date, summary: The published date for the invitation to tender}
      invitation_issued: {type: date, summary: When the invitation was issued}
      results_due: {type: date, summary: The published date for the results}
      results_announced: {type: date, summary: When the results were announced}

  tenders:
    summary: Tenders to provide a Network Control Service.
    keys: {tender: Tender}
    columns:
      procurement: {type: Procurement, fact: tender_procurement, summary: What it responds to}
      submitted: {type: date, summary: When it was submitted}
      by_operator: {type: yes/no, default: no, summary: Whether the Network Operator itself submitted it}
      certified: {type: date, summary: When the facility was certified}
      certified_mw: {type: MW, least: 0, usual: [1, 100], summary: The level that it was certified for}
      offered_mw: {type: MW, least: 0, usual: [1, 100], summary: The quantity offered}
      offered_availability_payment:
        {type: $, least: 0, usual: [0, 2000000], summary: The Monthly Availability Payment offered}
      offered_energy_price: {type: $/MWh, usual: [0, 600], summary: The price offered for being called on}
      part_acceptable: {type: yes/no, summary: Whether the tenderer would let part be accepted}
      accepted_mw: {type: MW, least: 0, usual: [0, 100], summary: The quantity accepted; 0 if it failed}
      applicant_was_participant:
        {type: yes/no, summary: Whether the tenderer was a Market Participant when it sought certification}
      result_notified: {type: date, summary: When the tenderer was told its result}
