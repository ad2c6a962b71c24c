format: 2

enumerations:
  CommissioningTest: [not_begun, under_way, finished]

tables:
  commissioning:
    summary: Facilities that are not yet in service. One with no row is commissioned.
    keys: {facility: Facility}
    dated: from
    optional: yes
    columns:
      deemed_not_commissioned:
        {type: yes/no, default: no, summary: Whether it is an Intermittent Facility deemed not commissioned}
      new_generating_system: {type: yes/no, default: no, summary: Whether it counts as new under 3.21A.2}
      reserve_capacity_cycle:
        {type: number, least: 2000, most: 2100, usual: [2007, 2009], summary: The year of its first cycle}
      commissioning_test: {type: CommissioningTest, summary: How far its approved Commissioning Test has got}

  certifications:
    summary: One row for each assignment of Certified Reserve Capacity.
    keys: {facility: Facility, assigned: Day}
    row_exists: is_certified
    columns:
      class: {type: FacilityClass, fact: certified_class, summary: The class of the facility}
      availability_class: {type: number, least: 1, usual: [1, 4], summary: The Availability Class indicated}
      class_reflects_hours: {type: yes/no, summary: Whether that class fits its hours of availability}

  capacity_offers:
    summary: One row for each Price-Quantity Pair in a Reserve Capacity Auction.
    keys: {facility: Facility, submitted: Day}
    row_exists: offers_capacity
    columns:
      class: {type: FacilityClass, fact: offering_class, summary: The class of the facility}
      offer_price: {type: $/MW, usual: [0, 200000], summary: The price for a year}
      offer_mw: {type: MW, least: 0, usual: [1, 200], summary: The quantity offered}
      required_mw: {type: MW, least: 0, usual: [1, 200], clause: 4.14.10, summary: The quantity to be offered}
      offer_availability_class: {type: number, least: 1, usual: [1, 4], summary: The class in the offer}
      assigned_availability_class: {type: number, least: 1, usual: [1, 4], summary: The class the IMO assigned}

  capacity_tests:
    summary: One row for each Reserve Capacity test that System Management ran.
    keys: {facility: Facility, tested: Day}
    row_exists: is_tested
    columns:
      time_was_sufficient: {type: yes/no, summary: Whether there was time enough to arrange the triggering}
      notice_given_hours: {type: h, least: 0, usual: [0, 8], summary: The notice that was given}
      notice_required_hours:
        {type: h, least: 0, usual: [0, 4], clause: 4.10.1(f)(v), summary: The notice that it is certified for}
      test_started: {type: time, summary: When the test began}
      test_hours: {type: h, least: 0, usual: [0, 4], summary: How long it lasted}
      test_window_opens: {type: time, summary: "The start of the time set for it under 4.25.7(c), or else 4.25.8(b)"}
      test_window_closes: {type: time, summary: The end of that time}
      test_energy_mwh: {type: MWh, usual: [-100, 200], summary: The energy scheduled in the test}
      test_dispatch_schedule_mwh: {type: MWh, usual: [-100, 200], summary: The Dispatch Schedule over the test}

  failed_tests:
    summary: One row for each second failed test of a facility.
    keys: {facility: Facility, failed: Day}
    row_exists: failed_twice
    columns:
      first_reduction_mw: {type: MW, least: 0, usual: [0, 50], summary: The most it shed in the first test}
      second_reduction_mw: {type: MW, least: 0, usual: [0, 50], summary: The most it shed in the second}
      first_capability_mw: {type: MW, least: 0, usual: [0, 200], summary: A generator's best in the first test at 41°C}
      second_capability_mw: {type: MW, least: 0, usual: [0, 200], summary: Its best in the second}

  credit_reductions:
    summary: One row for each reduction of Capacity Credits under 4.25.4C. It may be empty.
    keys: {facility: Facility, reduced: Day}
    row_exists: has_credits_reduced
    columns:
      reduction_mw: {type: MW, least: 0, usual: [0, 50], clause: 4.25.4C, summary: The Capacity Credits given up}

  supplementary_offers:
    summary: One row for each offer of Supplementary Reserve Capacity.
    keys: {facility: Facility, offered: Day}
    row_exists: offers_supplementary_capacity
    columns:
      needed_from: {type: date, summary: The first day that the capacity is offered for}

  verification_tests:
    summary: Each programme's Verification Test for a Capacity Year.
    keys: {facility: Facility, capacity_year: CapacityYear}
    columns:
      verified: {type: date, summary: The day of the test}
      registration_notified: {type: date, summary: "When its registration was notified, if it is new that year"}
      in_certified_period: {type: yes/no, summary: Whether the test fell in the period given under 4.10.1(f)(vi)}
