# Synthetic examples of 4.11 to 4.25A.
format: 2
examples:
  - name: Certification and the auction
    facts:
      facilities: |
        facility
        GEN
        DSP
        MILL
      price_limits: |
        maximum_reserve_capacity_price
        200000
      certifications: |
        facility,assigned,class,availability_class,class_reflects_hours
        GEN,2011-08-19,scheduled_generator,1,
        DSP,2011-08-19,demand_side_programme,4,yes
        MILL,2011-08-19,curtailable_load,1,yes
      capacity_offers: |
        facility,submitted,class,offer_price,offer_mw,required_mw,offer_availability_class,assigned_availability_class
        GEN,2011-09-12,scheduled_generator,200000,80,80,,
        GEN,2011-09-13,scheduled_generator,200000.01,80,80,,
        GEN,2011-09-14,scheduled_generator,100.005,80,80,,
        GEN,2011-09-15,scheduled_generator,100,79,80,,
        GEN,2011-09-16,scheduled_generator,-1,80,80,,
        DSP,2011-09-12,demand_side_programme,0,10,10,3,4
    expect:
      - {amount: 4.11.4, facility: GEN, value: not bound, working: It is not a load.}
      - {amount: 4.11.4, facility: DSP, value: met, working: Class 4 fits.}
      - {amount: 4.11.4, facility: MILL, value: breached, working: Class 1 is barred.}
      - {amount: 4.18.2, facility: GEN, day: 2011-09-12, value: met, working: At the maximum.}
      - {amount: 4.18.2, day: 2011-09-13, value: breached, working: A cent over.}
      - {amount: 4.18.2, day: 2011-09-14, value: breached, working: Half a cent.}
      - {amount: 4.18.2, day: 2011-09-15, value: breached, working: The wrong quantity.}
      - {amount: 4.18.2, day: 2011-09-16, value: breached, working: Below zero.}
      - {amount: 4.18.2, facility: DSP, value: breached, working: The wrong Availability Class.}

  - name: Tests, and what follows from failing them
    facts:
      facilities: |
        facility,participant,class
        DSP,ALPHA,demand_side_programme
        SMELTER,ALPHA,interruptible_load
      months: |
        trading_month,monthly_reserve_capacity_price
        2011-11,10000
      capacity_tests: |
        facility,tested,time_was_sufficient,notice_given_hours,notice_required_hours
        SMELTER,2011-09-30,yes,1,2
        SMELTER,2011-10-01,yes,1,2
        DSP,2011-10-01,,2,2
      failed_tests: |
        facility,failed,first_reduction_mw,second_reduction_mw
        DSP,2011-11-10,7.5,6
        SMELTER,2011-11-10,20,21
      credit_reductions: |
        facility,reduced,reduction_mw
        DSP,2011-11-15,2.5
      supplementary_offers: |
        facility,offered,needed_from
        DSP,2011-11-14,2012-01-01
        DSP,2011-11-16,2012-09-30
        DSP,2011-11-17,2012-10-01
    expect:
      - {amount: 4.25.9(d), facility: SMELTER, day: 2011-09-30, value: met, working: There was time enough.}
      - {amount: 4.25.9(d), facility: SMELTER, day: 2011-10-01, value: breached, working: One hour of two.}
      - {amount: 4.25.9(d), facility: DSP, value: met, working: Two hours of two.}
      - {amount: 4.25.4(b), facility: DSP, value: 7.5, working: The first test was better.}
      - {amount: 4.25.4(b), facility: SMELTER, value: 21, working: The second was.}
      - {amount: 4.25.4E, value: 300000, working: 12 * 10000 * 2.5.}
      - {amount: 4.25.4F, day: 2011-11-14, value: met, working: Nothing had been reduced yet.}
      - {amount: 4.25.4F, day: 2011-11-16, value: breached, working: It is for the same Capacity Year.}
      - {amount: 4.25.4F, day: 2011-11-17, value: met, working: It is for the next.}

  - name: The yearly Verification Test
    facts:
      facilities: |
        facility,from,participant,class
        MILL,,ALPHA,curtailable_load
        AUTUMN,2012-02-01,ALPHA,demand_side_programme
        WINTER,2012-06-01,ALPHA,demand_side_programme
        SPRING,2011-10-03,ALPHA,demand_side_programme
      verification_tests: |
        facility,capacity_year,verified,registration_notified,in_certified_period
        MILL,2009-10,2009-12-01,,
        MILL,2010-10,2010-11-30,,
        MILL,2011-10,2011-11-30,,no
        AUTUMN,2011-10,2012-02-29,2012-02-01,yes
        WINTER,2011-10,2012-06-05,,yes
        SPRING,2011-10,2011-11-30,2011-10-03,yes
    expect:
      - {amount: 4.25A.1, capacity_year: 2009-10, value: breached, working: A day after 30 November.}
      - {amount: 4.25A.1, capacity_year: 2010-10, value: met, working: On 30 November.}
      - {amount: 4.25A.1, facility: MILL, capacity_year: 2011-10, value: breached,
         working: In time but outside its certified period.}
      - {amount: 4.25A.1, facility: AUTUMN, value: met, working: Four clear weeks from 1 February.}
      - {amount: 4.25A.1, facility: SPRING, value: met, working: Too late for (a) but in time for (b).}
      - {amount: 4.25A.1, facility: WINTER, value: not checked,
         working: It is new so 30 November cannot bind it. The date of its notice is not given.}
