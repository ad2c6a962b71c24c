# Synthetic examples of 3.11.8E, 6.12.1(h) and Chapter 7.
format: 2
examples:
  - name: The scope of Ancillary Services Contracts
    facts:
      ancillary_contracts: |
        ancillary_contract,entered,under_3_11_8,pays_for_energy,priced_under_3_13_3
        OLD,2009-05-31,yes,yes,no
        GOOD,2009-06-01,yes,no,yes
        BAD,2009-06-01,yes,yes,yes
    expect:
      - {amount: 3.11.8E, ancillary_contract: OLD, value: not bound, working: It came before the clause.}
      - {amount: 3.11.8E, ancillary_contract: GOOD, value: met, working: It pays only for availability.}
      - {amount: 3.11.8E, ancillary_contract: BAD, value: breached, working: It pays for energy.}

  - name: Ties in a merit order
    facts:
      facilities: |
        facility
        EAST
        WEST
        HUGE
      equipment: |
        facility,sent_out_capacity_mw,name_plate_capacity_mw
        EAST,100,105
        WEST,90,110
      merit_orders: |
        merit_order,trading_day,for_decommitment
        UP,2011-10-03,no
        OFF,2011-10-03,yes
      merit_order_entries: |
        merit_order,facility,price,rank
        UP,EAST,50,1
        UP,WEST,50,2
        UP,HUGE,60,3
        OFF,EAST,50,1
        OFF,WEST,50,2
    expect:
      - {amount: 6.12.1(h), merit_order: UP, facility: WEST, value: 2, working: 90 MW sent out is under 100.}
      - {amount: 6.12.1(h), merit_order: UP, facility: HUGE, value: 1, working: Nothing ties with it.}
      - {amount: 6.12.1(h), merit_order: OFF, facility: WEST, value: 1, working: A 110 MW plate is over 105.}
      - {amount: tie_is_broken_by_size, merit_order: UP, value: met, working: EAST is first.}
      - {amount: tie_is_broken_by_size, merit_order: OFF, value: breached, working: WEST should be first.}

  - name: Network control goes first
    facts:
      facilities: |
        facility,participant
        LOCAL,ALPHA
        REMOTE,BRAVO
      ncs_opportunities: |
        facility,trading_interval,would_assist
        LOCAL,2011-07-01 10:00 to 2011-07-01 11:30,yes|yes|yes|no
      dispatch: |
        facility,trading_interval,ncs_mwh
        LOCAL,2011-07-01 10:00,5
        REMOTE,2011-07-01 10:00 to 2011-07-01 10:30,
        REMOTE,2011-07-01 11:30,
    expect:
      - {amount: 7.6.1A, interval: 2011-07-01 10:00, value: met, working: It was called on.}
      - {amount: 7.6.1A, interval: 2011-07-01 10:30, value: breached, working: REMOTE was used instead.}
      - {amount: 7.6.1A, interval: 2011-07-01 11:00, value: met, working: Nothing was put ahead of it.}
      - {amount: 7.6.1A, interval: 2011-07-01 11:30, value: not bound, working: It would not have helped.}

  - name: Instructions and the day's data
    facts:
      facilities: |
        facility,participant,class
        GEN,ALPHA,scheduled_generator
        DSP,ALPHA,demand_side_programme
      equipment: |
        facility,has_ramp_rate
        GEN,yes
        DSP,no
      instructions: |
        instruction,facility,issued,takes_effect,under_7_7_7b,required_level,states_ramp_rate,ends_decrease
        FULL,GEN,2011-09-01 10:00,2011-09-01 10:00,,target_output,yes,
        BACKDATED,GEN,2011-09-01 10:00,2011-09-01 09:59,,target_output,yes,
        EXCUSED,GEN,2011-09-01 10:00,2011-09-01 09:59,yes,minimum_level,yes,
        TOO_SOON,DSP,2011-10-01 07:59,2011-10-01 11:58,,decrease_in_consumption,yes,yes
        DECREASE,DSP,2011-10-01 08:00,2011-10-01 12:00,,decrease_in_consumption,no,yes
        WRONG_KIND,GEN,2011-10-01 08:00,2011-10-01 12:00,,decrease_in_consumption,yes,
        NO_RAMP,GEN,2011-10-01 08:00,2011-10-01 12:00,,target_output,no,
      operational_data: |
        trading_day,provided
        2011-10-25,2011-10-27 12:01
        2011-10-26,2011-10-31 12:00
    expect:
      - {amount: 7.7.3, instruction: FULL, value: met, working: It has all five parts.}
      - {amount: 7.7.3, instruction: BACKDATED, value: breached, working: It starts before its issue.}
      - {amount: 7.7.3, instruction: EXCUSED, value: met, working: 7.7.7(b) allows that.}
      - {amount: 7.7.3, instruction: TOO_SOON, value: breached, working: Item (d)(iii) is a minute away.}
      - {amount: 7.7.3, instruction: DECREASE, value: met, working: A programme with no ramp rate.}
      - {amount: 7.7.3, instruction: WRONG_KIND, value: breached, working: A decrease is only for a programme.}
      - {amount: 7.7.3, instruction: NO_RAMP, value: breached, working: GEN has a ramp rate.}
      - {amount: 7.7.10(a), instruction: DECREASE, value: met, working: Four hours exactly.}
      - {amount: 7.7.10(a), instruction: TOO_SOON, value: breached, working: A minute short.}
      - {amount: 7.13.1, day: 2011-10-25, value: breached, working: It ends on the 26th so is due on the 27th.}
      - {amount: 7.13.1, day: 2011-10-26, value: met, working: It ends on the 27th and the 28th is a holiday.}
