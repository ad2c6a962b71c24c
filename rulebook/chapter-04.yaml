format: 2
provisions:
  4.8.3: {evidence: supplied, summary: How a programme is filled with Curtailable Loads.}

  4.8.3(d):
    summary: A programme that is left with unfilled obligations counts as having failed them.
    evidence: legible

  4.8.3(e):
    summary: Each load in a programme is at least as available as the programme.
    evidence: reconstructed
    assumes: The clause number is lost. We measure availability by the hours for which each is certified.
    formula: |
      load_is_as_available_as_programme(load: Facility, m: Month): requirement
        where any t in Interval of m where is_part_of_programme(load, t) =
        no t in Interval of m
        where is_part_of_programme(load, t)
          and available_hours(load, t) < available_hours(programme(load, t), t)

      is_part_of_programme(load: Facility, t: Interval): yes/no =
        programme(load, t) is given and is_registered(load, t)

  4.10.1: {evidence: legible, summary: What goes with an application to certify Reserve Capacity.}

  4.10.1(f):
    summary: A load's certified hours (ii), notice period (v) and period of availability (vi).
    evidence: supplied

  4.11.4:
    summary: A load's certified capacity gets the Availability Class that fits its hours, and never Class 1.
    evidence: reconstructed
    assumes: >
      The mark-up runs the old and new lists of facilities together; we take both to name every kind of load
      that can be dispatched or interrupted. The hours for each class are set elsewhere, so the facts say
      whether the class fits.
    formula: |
      availability_class_is_allowed(f: Facility, d: Day): requirement
        where is_certified(f, d) and certified_class(f, d) is one of
          (interruptible_load, curtailable_load, demand_side_programme, dispatchable_load) =
        availability_class(f, d) is not 1 and class_reflects_hours(f, d)

  4.11.4A:
    summary: A further rule on certifying loads, of which our copy has one word.
    evidence: supplied

  4.18.1: {evidence: supplied, summary: How many Price-Quantity Pairs an auction offer has for each facility.}

  4.18.2:
    summary: >
      An auction offer is in whole cents from zero to the maximum price, for the set quantity, and in a
      load's assigned Availability Class.
    evidence: legible
    formula: |
      capacity_offer_is_valid(f: Facility, d: Day): requirement where offers_capacity(f, d) =
        offer_price(f, d) >= 0 and offer_price(f, d) <= maximum_reserve_capacity_price(d)
        and offer_price(f, d) is round(offer_price(f, d), 0.01 $/MW)
        and offer_mw(f, d) is required_mw(f, d)
        and (offering_class(f, d) is not one of
               (interruptible_load, curtailable_load, demand_side_programme, dispatchable_load)
             or offer_availability_class(f, d) is assigned_availability_class(f, d))

  4.25.1: {evidence: legible, summary: The IMO checks that each facility with Capacity Credits can perform.}

  4.25.2:
    summary: >
      The IMO checks performance by watching a facility or by having it tested. A generator's test lasts an
      hour or more.
    evidence: reconstructed
    assumes: >
      The number and most of (a) are lost. We take (a) to be about generators, and check only how long a test
      lasts. Watching is an alternative to a test, so we take each test in the facts to be one that the IMO
      relied on.
    formula: |
      test_is_long_enough(f: Facility, d: Day): requirement
        where is_tested(f, d) and class(f, d) is one of (scheduled_generator, non_scheduled_generator) =
        test_hours(f, d) >= 1 h

  4.25.4(a):
    summary: >
      After two failed tests, a generator keeps Capacity Credits for the better of its two results, taken at
      41°C.
    evidence: reconstructed
    assumes: >
      The number and opening are lost. We take it to do for generators what (b) does for loads. The facts give
      each result already adjusted for temperature and fuel.
    formula: |
      generator_credits_after_failed_tests(f: Facility, d: Day): MW
        where failed_twice(f, d) and class(f, d) is one of (scheduled_generator, non_scheduled_generator) =
        greatest of (first_capability_mw(f, d), second_capability_mw(f, d))

  4.25.4(b):
    summary: After two failed tests, a load keeps Capacity Credits for the better of its two reductions.
    evidence: legible
    assumes: >
      The number is lost from the page, and is inferred from context. The result is not compared with the
      credits held before.
    formula: |
      credits_after_failed_tests(f: Facility, d: Day): MW
        where failed_twice(f, d) and class(f, d) is one of
          (interruptible_load, curtailable_load, demand_side_programme, dispatchable_load) =
        greatest of (first_reduction_mw(f, d), second_reduction_mw(f, d))

  4.25.4E:
    summary: A programme that gives up Capacity Credits refunds the whole year's payments for them.
    evidence: reconstructed
    assumes: >
      It points to 4.26 for the calculation. We value a year of a credit as 4.26.3A(a) does, at twelve times
      the price for the month of the reduction.
    formula: |
      reduced_credits_refund(f: Facility, d: Day): $
        where has_credits_reduced(f, d) and is_programme(f, Interval of start of d) =
        12 * monthly_reserve_capacity_price(Month of d) * reduction_mw(f, d)

  4.25.4F:
    summary: >
      A programme whose credits were reduced cannot offer Supplementary Reserve Capacity for that Capacity
      Year.
    evidence: legible
    assumes: A reduction belongs to the Capacity Year of its date, and bars offers from that day on.
    formula: |
      supplementary_offer_is_allowed(f: Facility, d: Day): requirement
        where offers_supplementary_capacity(f, d) and is_programme(f, Interval of start of d) =
        no k in Day of CapacityYear of needed_from(f, d) where k <= d and has_credits_reduced(f, k)

  4.25.9:
    summary: >
      System Management tests without warning where it can, leaves time to arrange fuel, reports the result
      and keeps records.
    evidence: legible

  4.25.9(d):
    summary: System Management leaves time enough for a load under test to be triggered.
    evidence: reconstructed
    assumes: >
      Old and new words run together; we take the test of sufficient time to be the old one. The facts say
      whether the time was enough.
    formula: |
      test_notice_is_enough(f: Facility, d: Day): requirement
        where is_tested(f, d)
          and class(f, d) is one of (interruptible_load, curtailable_load, demand_side_programme) =
        time_was_sufficient(f, d)

  4.25.9(g):
    summary: >
      A test is held within the time that the IMO set, or within the other time that System Management
      notified.
    evidence: legible
    assumes: A test is held within a time if it starts and ends within it.
    formula: |
      test_is_held_on_time(f: Facility, d: Day): requirement where is_tested(f, d) =
        test_started(f, d) >= test_window_opens(f, d)
        and test_started(f, d) <= test_hours(f, d) before test_window_closes(f, d)

  4.25.10:
    summary: A facility's Dispatch Schedule follows its test.
    evidence: reconstructed
    assumes: >
      The underlining is lost; we take the exclusion of programmes to come with RC_2010_29. We take a schedule
      to reflect a test if the two quantities of energy are equal.
    formula: |
      schedule_follows_test(f: Facility, d: Day): requirement where is_tested(f, d) =
        test_dispatch_schedule_mwh(f, d) is test_energy_mwh(f, d)

  4.25A: {evidence: legible, summary: The section on Verification Tests of Curtailable Loads.}

  4.25A.1:
    summary: Each Curtailable Load has a Verification Test every Capacity Year.
    evidence: reconstructed
    assumes: The underlining is lost; we take the yearly test to be old, and the certified period to be new.
    formula: |
      programme_is_verified(f: Facility, y: CapacityYear): requirement
        where any m in Month of y where is_programme_during(f, m) =
        verified(f, y) no later than verification_due(f, y) and verified(f, y) >= date of y

  4.25A.1(a):
    summary: >
      The test is due by 30 November under (b) or, if that is later, 20 Business Days after registration.
    evidence: legible
    assumes: >
      A new load may use the later of its two deadlines, so the date on which its registration was notified is
      needed.
    formula: |
      verification_due(f: Facility, y: CapacityYear): date
        where any m in Month of y where is_programme_during(f, m) =
        if registration_notified(f, y) is given or not is_programme(f, Interval of start of y)
        then greatest of (20 business days after registration_notified(f, y), date(year of y, 11, 30))
        else date(year of y, 11, 30)

  4.25A.2: {evidence: legible, summary: A Verification Test means activating the load and reporting on it.}
