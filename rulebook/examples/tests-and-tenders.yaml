# Synthetic examples of duties around tests, tenders, contracts and applications.
format: 2
examples:
  - name: Capacity tests
    facts:
      facilities: |
        facility,participant,class
        GEN,ALPHA,scheduled_generator
        DSP,BRAVO,demand_side_programme
      capacity_tests: |
        facility,tested,test_started,test_hours,test_window_opens,test_window_closes,test_energy_mwh,test_dispatch_schedule_mwh
        GEN,2011-09-05,2011-09-05 12:00,1,2011-09-05 12:00,2011-09-05 13:00,50,50
        GEN,2011-09-06,2011-09-06 11:59,0.5,2011-09-06 12:00,2011-09-06 13:00,50,40
        DSP,2011-09-07,2011-09-07 12:45,0.25,2011-09-07 12:00,2011-09-07 13:00,-5,0
        GEN,2011-11-07,2011-11-07 12:31,0.5,2011-11-07 12:00,2011-11-07 13:00,50,40
        DSP,2011-11-08,2011-11-08 12:00,0.5,2011-11-08 12:00,2011-11-08 13:00,-5,0
        DSP,2011-11-09,2011-11-09 12:00,0.25,2011-11-09 12:00,2011-11-09 13:00,-5,0
      failed_tests: |
        facility,failed,first_capability_mw,second_capability_mw
        GEN,2011-09-06,71.5,68
        GEN,2011-11-07,60,64
    expect:
      - {amount: 4.25.2, day: 2011-09-05, value: met, working: A full hour.}
      - {amount: 4.25.2, day: 2011-09-06, value: breached, working: Half an hour.}
      - {amount: 4.25.2, day: 2011-09-07, value: not bound, working: A programme has no minimum yet.}
      - {amount: 4.25.2, day: 2011-11-07, value: breached, working: A generator still needs an hour.}
      - {amount: 4.25.2, day: 2011-11-08, value: met, working: One Trading Interval.}
      - {amount: 4.25.2, day: 2011-11-09, value: breached, working: Half of one.}
      - {amount: 4.25.9(g), day: 2011-09-05, value: met, working: It fills the hour that was set.}
      - {amount: 4.25.9(g), day: 2011-09-06, value: breached, working: It starts a minute early.}
      - {amount: 4.25.9(g), day: 2011-11-07, value: breached, working: It ends a minute late.}
      - {amount: 4.25.10, day: 2011-09-05, value: met, working: 50 and 50.}
      - {amount: 4.25.10, day: 2011-09-07, value: breached, working: A programme is bound before October.}
      - {amount: 4.25.10, day: 2011-11-07, value: breached, working: 40 is not 50.}
      - {amount: 4.25.10, day: 2011-11-08, value: not bound, working: A programme is excluded.}
      - {amount: 4.25.4(a), day: 2011-09-06, value: 71.5, working: The first result is the better.}
      - {amount: 4.25.4(a), day: 2011-11-07, value: 64, working: The second is.}

  - name: Loads in a programme, and applications about them
    facts:
      facilities: |
        facility,participant,class,available_hours
        DSP,BRAVO,demand_side_programme,48
        MILL,BRAVO,curtailable_load,48
        KILN,BRAVO,curtailable_load,24
      associations: |
        load,programme,from,to
        MILL,DSP,2011-08-01,2011-12-31
        KILN,DSP,2011-09-15,2011-12-31
      association_applications: |
        load,received,accepted,reasons_given
        MILL,2011-11-01,no,yes
        MILL,2011-11-02,no,no
        MILL,2011-11-03,yes,
      association_changes: |
        load,received,accepted,reasons_given
        MILL,2011-11-01,no,yes
        MILL,2011-11-02,no,no
      deregistrations: |
        facility,applied,proposed_date,permanently_inoperable,accepted
        MILL,2011-11-01,2011-11-04,yes,2011-11-04
        KILN,2011-11-01,2011-11-30,yes,2011-11-04
        DSP,2011-11-01,2011-12-01,yes,2011-11-04
    expect:
      - {amount: 4.8.3(e), facility: MILL, month: 2011-09, value: met, working: 48 hours each.}
      - {amount: 4.8.3(e), facility: KILN, month: 2011-09, value: breached, working: 24 against 48.}
      - {amount: 4.8.3(e), facility: KILN, month: 2011-08, value: not bound, working: It has yet to join.}
      - {amount: 2.29.5H, day: 2011-11-01, value: met, working: The refusal gave reasons.}
      - {amount: 2.29.5H, day: 2011-11-02, value: breached, working: This one gave none.}
      - {amount: 2.29.5H, day: 2011-11-03, value: not bound, working: It was accepted.}
      - {amount: 2.29.5M, day: 2011-11-01, value: met, working: The refusal gave reasons.}
      - {amount: 2.29.5M, day: 2011-11-02, value: breached, working: This one gave none.}
      - {amount: 2.33.4(d)(ii), facility: MILL, value: met, working: The same day.}
      - {amount: 2.33.4(d)(ii), facility: KILN, value: breached, working: 26 days later.}
      - {amount: 2.33.4(d)(ii), facility: DSP, value: met, working: A month's notice is the alternative.}

  - name: Who may give a guarantee
    facts:
      credit_support: |
        support,form,lodged,provider_meets_criteria,provider_is_participant
        BANK,guarantee,2011-06-01,yes,no
        SISTER,guarantee,2011-06-01,yes,yes
        WEAK,guarantee,2011-08-01,no,no
        CASH,security_deposit,2011-06-01,,
    expect:
      - {amount: 2.38.4(a)(i), support: BANK, value: met, working: Sound and independent.}
      - {amount: 2.38.4(a)(i), support: SISTER, value: breached, working: It is a Market Participant.}
      - {amount: 2.38.4(a)(i), support: WEAK, value: breached, working: It fails the criteria.}
      - {amount: 2.38.4(a)(i), support: CASH, value: not bound, working: A deposit has no provider.}

  - name: The timetable of a tender
    facts:
      procurements: |
        procurement,augmentation_estimate,interest_closed,provider_found,lowest_provider_cost,tender_announced,tender_held,standard_contract_developed,invitation_due,invitation_issued,results_due,results_announced
        EAST,1000,2010-11-15,yes,900,2010-11-24,yes,2010-11-24,2011-02-07,2011-02-07,2011-04-04,2011-04-01
        WEST,1000,2010-10-15,yes,900,2010-10-20,yes,2010-11-24,2011-01-10,2011-01-11,2011-03-01,2011-03-01
      tenders: |
        tender,procurement,submitted,by_operator,applicant_was_participant,result_notified
        GOOD,EAST,2011-04-01,,yes,2011-04-04
        BAD,EAST,2011-04-02,,no,2011-04-05
        WIRES,EAST,2011-03-01,yes,,2011-04-05
    expect:
      - {amount: 5.5.1, procurement: EAST, value: met, working: Ready on the day.}
      - {amount: 5.5.1, procurement: WEST, value: breached, working: Announced five weeks before that.}
      - {amount: 5.4.3, procurement: EAST, value: met, working: On the day.}
      - {amount: 5.4.3, procurement: WEST, value: breached, working: A day late.}
      - {amount: 5.3.1, tender: GOOD, value: met, working: It was a participant.}
      - {amount: 5.3.1, tender: BAD, value: breached, working: It was not.}
      - {amount: 5.3.1, tender: WIRES, value: not bound, working: The operator needs no certification.}
      - {amount: 5.3.8, tender: GOOD, value: yes, working: On the day of the results.}
      - {amount: 5.3.8, tender: BAD, value: no, working: The day after.}
      - {amount: 5.4.10, tender: GOOD, value: met, working: On the day.}
      - {amount: 5.4.10, tender: WIRES, value: breached, working: The operator too must be told in time.}

  - name: Entering and keeping a contract
    facts:
      facilities: |
        facility,from,participant,class,capacity_credits_mw
        GEN,,ALPHA,scheduled_generator,0
        NEW,2011-06-02,ALPHA,scheduled_generator,0
      months: |
        trading_month,monthly_reserve_capacity_price
        2011-05,10000
      procurements: |
        procurement,minimum_period_ends
        EAST,2012-06-30
      ncs_contracts: |
        contract,facility,operator,starts,ends,monthly_availability_payment,entered,followed_tender,procurement,minister_approved
        LONG,GEN,GRID,2011-05-01,2012-06-30,700,2011-04-01,yes,EAST,
        SHORT,NEW,GRID,2011-05-01,2012-06-29,50,2011-04-01,yes,EAST,
        FIRST,GEN,GRID,2006-09-21,2007-09-20,1,2006-09-21,no,,yes
        DIRECT,GEN,GRID,2008-01-01,2008-12-31,1,2007-12-01,no,,yes
        LATER,GEN,GRID,2011-11-01,2012-06-30,1,2011-08-01,no,,
      ncs_damages: |
        contract,trading_month,liquidated_damages
      ncs_cycles: |
        contract,applications_closed,eligible_for_cycle,applied_for_cycle
        LONG,2011-06-30,yes,yes
        LONG,2011-10-03,yes,no
        SHORT,2011-06-30,yes,no
        SHORT,2011-10-03,no,
        LATER,2011-10-03,yes,yes
    expect:
      - {amount: 5.1.3, contract: LONG, value: met, working: It followed a tender.}
      - {amount: 5.1.3, contract: FIRST, value: met, working: Approved and from market start.}
      - {amount: 5.1.3, contract: DIRECT, value: breached, working: Approval serves only at market start.}
      - {amount: 5.1.3, contract: LATER, value: not bound, working: The clause is gone by August 2011.}
      - {amount: 5.2.2, contract: LONG, value: yes, working: It runs to the day.}
      - {amount: 5.2.2, contract: SHORT, value: no, working: A day short.}
      - {amount: 5.4.12, contract: LONG, day: 2011-06-30, value: met, working: It applied.}
      - {amount: 5.4.12, contract: SHORT, day: 2011-06-30, value: breached, working: It did not.}
      - {amount: 5.2A.2, contract: LATER, day: 2011-10-03, value: met, working: It applied.}
      - {amount: 5.2A.2, contract: LONG, day: 2011-10-03, value: breached, working: It did not.}
      - {amount: 5.2A.2, contract: SHORT, day: 2011-10-03, value: not bound, working: It could not.}
      - {amount: 5.4.13, contract: LONG, month: 2011-06, value: met, working: GEN is always registered.}
      - {amount: 5.4.13, contract: SHORT, month: 2011-06, value: breached, working: NEW misses the first day.}
      - {amount: 5.8.1, contract: SHORT, month: 2011-05, value: 50, working: The clause asks for no registration.}
      - {amount: 9.12.1, month: 2011-05, value: 700, working: LONG alone. NEW is not yet registered.}
      - {amount: 9.12.2, month: 2011-05, value: 700, working: The same.}
