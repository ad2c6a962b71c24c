# Synthetic examples of 2.27 to 2.33, and Appendix 1. 28 October 2011 is a holiday.
format: 2
examples:
  - name: Loss Factors, meters and prices
    facts:
      participants: |
        participant,is_egc
        STATE,yes
      facilities: |
        facility,from,participant,class,decrease_price_peak,decrease_price_offpeak
        GEN,,ALPHA,scheduled_generator,,
        SMELTER,,ALPHA,interruptible_load,,
        MILL,,ALPHA,curtailable_load,500,-300
        MILL,2011-11-20,ALPHA,curtailable_load,500.01,-300
        STATE_DSP,,STATE,demand_side_programme,900,900
      equipment: |
        facility,has_interval_meter
        SMELTER,yes
        MILL,no
      price_limits: |
        minimum_stem_price,alternative_maximum_stem_price
        -300,500
      loss_factor_returns: |
        facility,trading_month,provided
        GEN,2011-06,2011-06-01
        MILL,2011-06,2011-06-02
        GEN,2012-06,2012-06-02
    expect:
      - {amount: 2.27.1, facility: GEN, month: 2011-06, value: met, working: On 1 June.}
      - {amount: 2.27.1, facility: MILL, month: 2011-06, value: breached, working: A day late.}
      - {amount: 2.27.1, facility: SMELTER, month: 2011-06, value: not checked, working: No date is given.}
      - {amount: 2.27.1, facility: GEN, month: 2012-06, value: breached, working: A day late.}
      - {amount: 2.27.1, facility: MILL, month: 2012-06, value: not bound, working: Its class has left the list.}
      - {amount: 2.29.8A, facility: MILL, month: 2011-09, value: breached, working: It has no meter.}
      - {amount: 2.29.8A, month: 2011-10, value: met, working: Only SMELTER is still bound.}
      - {amount: Appendix 1(h)(vi), month: 2011-10, value: met,
         working: MILL is at both limits and the Corporation is exempt.}
      - {amount: Appendix 1(h)(vi), month: 2011-11, value: breached, working: A cent over from the 20th.}

  - name: Registering a load, and its notice period
    facts:
      facilities: |
        facility,participant,class
        MILL,ALPHA,curtailable_load
        KILN,ALPHA,curtailable_load
        OLD,ALPHA,curtailable_load
        DSP,ALPHA,demand_side_programme
      registrations: |
        facility,registered,class,minimum_notice_hours,first_verified
        OLD,2009-04-01,curtailable_load,8,
        MILL,2011-08-01,curtailable_load,4,2011-08-29
        KILN,2011-08-01,curtailable_load,4.5,2011-08-30
        DSP,2011-10-01,demand_side_programme,5,
      notice_changes: |
        facility,changed,old_notice_hours,new_notice_hours
        MILL,2011-09-01,2,4
        KILN,2011-09-01,2,4.5
        MILL,2011-09-02,4,4.5
        OLD,2011-09-02,8,6
      deregistrations: |
        facility,applied,proposed_date,permanently_inoperable,registered_under_4_8_3
        MILL,2011-01-31,2011-02-28,,yes
        KILN,2011-01-31,2011-02-01,,no
        DSP,2011-10-10,2011-11-09,,
        OLD,2011-10-10,2011-10-11,yes,
      intermittent_loads: |
        facility,accepted,class,meets_earlier_conditions,has_network_agreement,association_expected
        MILL,2011-09-30,curtailable_load,yes,yes,
        MILL,2011-10-01,curtailable_load,yes,yes,no
        KILN,2011-10-01,interruptible_load,yes,yes,yes
        OLD,2011-10-01,non_dispatchable_load,yes,yes,no
    expect:
      - {amount: 2.29.8B, facility: MILL, value: met, working: Four clear weeks from 1 August.}
      - {amount: 2.29.8B, facility: KILN, value: breached, working: A day more.}
      - {amount: 2.29.8B, facility: DSP, value: not bound, working: The clause is repealed by then.}
      - {amount: 2.29.9A, facility: OLD, value: not bound, working: 1 April is not after 1 April.}
      - {amount: 2.29.9A, facility: MILL, value: met, working: Four hours does not exceed four.}
      - {amount: 2.29.9A, facility: DSP, value: breached, working: Five does.}
      - {amount: 2.29.9B, facility: MILL, value: met, working: It rises to four.}
      - {amount: 2.29.9B, facility: KILN, value: breached, working: It rises past four.}
      - {amount: 2.29.9C, facility: MILL, value: breached, working: Four hours may not rise.}
      - {amount: 2.29.9C, facility: OLD, value: met, working: It falls.}
      - {amount: 2.33.4(d)(iii), facility: MILL, value: met, working: A month after 31 January.}
      - {amount: 2.33.4(d)(iii), facility: KILN, value: not bound, working: It is in no programme.}
      - {amount: 2.33.4(d)(iii), facility: DSP, value: breached, working: A day short of a month.}
      - {amount: 2.33.4(d)(iii), facility: OLD, value: not bound, working: Item (ii) applies instead.}
      - {amount: 2.30B.2, facility: MILL, day: 2011-09-30, value: met, working: Its class is still allowed.}
      - {amount: 2.30B.2, facility: MILL, day: 2011-10-01, value: breached, working: Now it is not.}
      - {amount: 2.30B.2, facility: KILN, value: breached, working: It is expected to join a programme.}
      - {amount: 2.30B.2, facility: OLD, value: met, working: It meets every paragraph.}

  - name: Associating a load with a programme
    facts:
      facilities: |
        facility
        MINE
        PORT
      association_applications: |
        load,received,acknowledged,decided,accepted,contract_start,contract_end,associated_from,associated_to,has_diagram,diagram_forwarded
        MINE,2011-10-27,2011-10-31,2011-11-04,yes,2011-12-01,2012-09-30,2011-12-01,2012-09-30,yes,2011-11-07
        PORT,2011-10-27,2011-11-01,2011-11-04,yes,2011-11-01,2012-09-30,2011-11-01,2012-09-30,yes,2011-11-08
      association_changes: |
        load,received,acknowledged,decided,accepted,first_day_affected
        MINE,2011-12-22,2011-12-23,2011-12-28,no,2011-12-28
        PORT,2011-12-22,2011-12-28,2011-12-29,no,2011-12-29
    expect:
      - {amount: 2.29.5C, facility: MINE, value: met, working: The next Business Day is 31 October.}
      - {amount: 2.29.5C, facility: PORT, value: breached, working: A day late.}
      - {amount: 2.29.5F(b), facility: MINE, value: met, working: The Monday after a Friday.}
      - {amount: 2.29.5F(b), facility: PORT, value: breached, working: The Tuesday.}
      - {amount: 2.29.5G(a), facility: MINE, value: 2011-12-01, working: The contract starts later.}
      - {amount: 2.29.5G(a), facility: PORT, value: 2011-11-05, working: The day after the decision is later.}
      - {amount: 2.29.5G, facility: MINE, value: met, working: Both dates are right.}
      - {amount: 2.29.5G, facility: PORT, value: breached, working: It was backdated.}
      - {amount: 2.29.5J, facility: MINE, value: met, working: The next day.}
      - {amount: 2.29.5J, facility: PORT, value: breached, working: It was due on the 23rd.}
      - {amount: 2.29.5K, facility: MINE, value: met, working: 23 and 28 December are the two days.}
      - {amount: 2.29.5K, facility: PORT, value: breached, working: A day late.}
      - {amount: timely_change_is_accepted, facility: MINE, value: not bound, working: It bites too soon.}
      - {amount: timely_change_is_accepted, facility: PORT, value: breached,
         working: It bites from the third Business Day so had to be accepted.}
