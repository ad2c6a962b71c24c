# What the rulebook has gained since its first release. Each gives way to a stored draft that has its own.
format: 2
added_later:
  provisions: [2.33.4(d)(ii), 2.38.4(a)(i), 4.25.4(a), 4.25.9, 4.25.9(g)]
  tables: [ncs_cycles]
  columns: [association_applications.reasons_given, association_changes.reasons_given,
    capacity_tests.test_dispatch_schedule_mwh, capacity_tests.test_energy_mwh, capacity_tests.test_hours,
    capacity_tests.test_started, capacity_tests.test_window_closes, capacity_tests.test_window_opens,
    credit_support.provider_is_participant, credit_support.provider_meets_criteria, deregistrations.accepted,
    failed_tests.first_capability_mw, failed_tests.second_capability_mw, ncs_contracts.entered,
    ncs_contracts.followed_tender, ncs_contracts.minister_approved, ncs_contracts.procurement,
    ncs_cycles.applied_for_cycle, ncs_cycles.eligible_for_cycle, procurements.invitation_due,
    procurements.invitation_issued, procurements.minimum_period_ends, procurements.results_announced,
    procurements.results_due, procurements.standard_contract_developed, tenders.applicant_was_participant,
    tenders.result_notified]
  names: [applicant_is_a_participant, applicant_was_participant, application_reasons_given, applied_for_cycle,
    associated_facility_is_a_load, association_is_with_a_programme, certification_has_not_lapsed,
    change_reasons_given, charge_is_on_a_current_deposit, contract_entered, contract_is_authorised,
    contract_payment_is_settled, contract_procurement, contract_runs_during, contract_runs_for_minimum_period,
    contracted_capacity_is_applied_for, curtailable_refund_is_collected, curtailment_is_not_negative,
    cycle_closes_before_contract_ends, damages_are_within_contract, default_load_is_within_demand,
    deficit_refund_is_not_negative, deposit_interest_is_not_negative, deregistration_accepted,
    drawn_support_has_a_date, drawn_support_has_less_left, eligible_for_cycle, first_capability_mw,
    followed_tender, generation_refund_is_not_negative, generator_credits_after_failed_tests,
    generator_reading_is_positive, generator_refund_is_collected, guarantor_is_acceptable,
    inoperable_facility_ends_on_acceptance, instruction_is_to_a_paid_class, instruction_is_within_contract,
    instruction_names_the_programme, invitation_due, invitation_issued, is_part_of_programme,
    load_is_as_available_as_programme, load_reading_is_negative, load_refund_is_collected,
    loss_factor_is_for_june, mcap_is_for_a_mwh, minimum_period_ends, minimum_price_is_not_positive, minister_approved,
    ncs_is_within_instruction, obligation_is_near_credits, paid_to_other_classes,
    programme_refund_is_collected, programme_refund_is_not_negative, provider_is_participant,
    provider_meets_criteria, refusal_to_associate_has_reasons, refusal_to_change_has_reasons,
    replacement_is_for_same_party, request_follows_start, result_notified, results_announced, results_due,
    schedule_follows_test, second_capability_mw, sent_out_is_within_name_plate, serves_in_cycle,
    serving_facility_is_registered, standard_contract_developed, standard_contract_is_ready,
    sum_takes_in_loads, support_is_for_one_party, tendered_capacity_is_applied_for, tenderer_is_told_result,
    tenders_are_invited, test_dispatch_schedule_mwh, test_energy_mwh, test_hours, test_is_held_on_time,
    test_is_long_enough, test_started, test_starts_on_its_day, test_window_closes, test_window_opens]
