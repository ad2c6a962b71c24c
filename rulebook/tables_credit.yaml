format: 2

enumerations:
  SupportForm: [guarantee, security_deposit]

tables:
  credit_standing:
    summary: Each participant's credit standing. A row holds until its next row.
    keys: {participant: Participant}
    dated: from
    columns:
      meets_credit_criteria: {type: yes/no, summary: Whether it meets the Acceptable Credit Criteria}
      credit_limit: {type: $, least: 0, usual: [0, 5000000], clause: 2.37.4, summary: Its Credit Limit}

  network_operators:
    summary: Network Operators. A row holds until the operator's next row.
    keys: {operator: Operator}
    dated: from
    columns:
      meets_credit_criteria:
        {type: yes/no, fact: operator_meets_criteria, summary: Whether it meets the Acceptable Credit Criteria}

  credit_support:
    summary: Guarantees and deposits that the IMO holds. Give either a participant or an operator.
    keys: {support: Support}
    columns:
      participant: {type: Participant, fact: supported_participant, summary: The participant that it is for}
      operator: {type: Operator, fact: supported_operator, summary: The Network Operator that it is for}
      form: {type: SupportForm, fact: support_form, summary: What kind of support it is}
      amount: {type: $, fact: support_amount, least: 0, usual: [0, 5000000], summary: Its amount}
      lodged: {type: date, summary: When the IMO received it}
      effective: {type: date, summary: The first day that it covers}
      expires: {type: date, summary: "The first day that it no longer covers, if it has one"}
      impaired: {type: date, summary: "When it was drawn on, became invalid or was outgrown by the limit, if ever"}
      amount_left: {type: $, least: 0, usual: [0, 5000000], summary: What it still covers from that day}
      replacement: {type: Support, summary: The support that takes its place}
      provider_meets_criteria: {type: yes/no, summary: Whether a guarantor meets the Acceptable Credit Criteria}
      provider_is_participant: {type: yes/no, summary: Whether a guarantor is a Market Participant}

  deposit_charges:
    summary: One row for each deposit and month in which the IMO had costs. It may be empty.
    keys: {support: Support, trading_month: Month}
    row_exists: is_charged
    columns:
      deposit_charges: {type: $, least: 0, usual: [0, 500], summary: Bank fees and other costs}

  bank_bill_rates:
    summary: The Bank Bill Rate. A row holds until the next.
    keys: {}
    dated: from
    columns:
      bank_bill_rate:
        type: number
        least: 0
        most: 0.5
        usual: [0.03, 0.08]
        clause: the definition of Bank Bill Rate
        summary: The yearly rate as a fraction, such as 0.0475

  default_funds:
    summary: What the IMO has to pay out for a month in which someone defaulted.
    keys: {trading_month: Month}
    columns:
      total_amount: {type: $, least: 0, usual: [0, 5000000], summary: The Total Amount}

  priority_claims:
    summary: What each party is owed with priority for such a month.
    keys: {payee: Payee, trading_month: Month}
    row_exists: has_priority_claim
    columns:
      service_fees: {type: $, default: 0, least: 0, usual: [0, 1000000], summary: Service Fee Settlement Amounts}
      capacity_and_ancillary_payments:
        type: $
        default: 0
        least: 0
        usual: [0, 1000000]
        summary: Payments under Supplementary Capacity and Ancillary Service Contracts
      ncs_payments: {type: $, default: 0, least: 0, usual: [0, 1000000], summary: Network control payments}
      repayments: {type: $, default: 0, least: 0, usual: [0, 1000000], summary: Funds to be repaid under 9.24.2}
      net_amount_payable:
        {type: $, least: 0, usual: [0, 1000000], summary: Its net entitlement if there were funds enough}
