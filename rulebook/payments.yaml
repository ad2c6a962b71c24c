# Whether a positive amount is paid to its subject or by it. Limits, claims and reported figures are neither,
# and nor are the balances of a procurement, which is not a party.
format: 2
payments:
  DIP: paid_to
  scheduled_payment: paid_to
  non_scheduled_payment: paid_to
  curtailment_payment: paid_to
  ncs_payment: paid_to
  contract_payment: paid_to
  deposit_interest: paid_to
  priority_payment: paid_to
  NMNSSA: paid_to
  NMNOSA: paid_to
  MPNCSA: paid_to
  MPFSA: paid_to  # the fees are negative
  RCSA: paid_to
  BSA: paid_to
  monthly_BSA: paid_to
  ASSA: paid_to
  COCSA: paid_to
  RSA: paid_to
  NONCSA: paid_by
  capacity_cost_refund: paid_by
  generation_refund: paid_by
  programme_refund: paid_by
  deficit_refund: paid_by
  generation_deficit_refund: paid_by
  net_stem_refund: paid_by
  shortfall_refund: paid_by
  reduced_credits_refund: paid_by
