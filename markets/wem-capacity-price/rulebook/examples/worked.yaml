format: 2
examples:
  - name: Two prices that AEMO published, in its 2026 WEM Electricity Statement of Opportunities
    facts:
      capacity: |
        capacity_year,benchmark_price,excess_capacity,capacity_credits
        2018-19,159800,199.033,4819.033
        2025-26,193400,-826.271,4716.729
    expect:
      - amount: 4.29.1
        capacity_year: 2018-19
        value: 138760.39
        working: The surplus is 199.033 / 4620. Then 159800 x 1.119 / (1 + (0.04308 + 0.03) x 3.95).
      - {amount: 4.29.1, capacity_year: 2025-26, value: 251420, working: A shortfall gives 1.3 x 193400.}

  - name: Synthetic years, each with a requirement of 4,000 MW
    facts:
      capacity: |
        capacity_year,benchmark_price,excess_capacity,capacity_credits
        2015-16,200000,-100,3900
        2016-17,200000,1000,5000
        2017-18,200000,200,4200
        2018-19,200000,-200,3800
        2019-20,200000,280,4280
        2020-21,200000,280,4280
        2021-22,200000,200,4200
        2022-23,200000,800,4800
        2023-24,200000,1600,5600
        2027-28,200000,200,4200
        2028-29,200000,200,4200
      supplied: |
        clause,subject,period,value
        4.29.1,,2028-29,190000
    expect:
      - {amount: 4.29.1, capacity_year: 2015-16, value: 170000, working: 85% with no surplus.}
      - {amount: 4.29.1, capacity_year: 2016-17, value: 136000, working: 170000 / 1.25.}
      - {amount: 4.29.1, capacity_year: 2017-18, value: 171230.77, working: 222600 / (1 + 0.08 x 3.75).}
      - {amount: 4.29.1, capacity_year: 2018-19, value: 220000, working: 1.119 / 0.921 is above the cap of 1.1.}
      - {amount: 4.29.1, capacity_year: 2019-20, value: 158591.55, working: 225200 / 1.42.}
      - {amount: 4.29.1, capacity_year: 2020-21, value: 155238.10, working: 228200 / 1.47.}
      - {amount: 4.29.1, capacity_year: 2021-22, value: 180000, working: 1.3 - 8 x 0.05 is 0.9.}
      - {amount: 4.29.1, capacity_year: 2022-23, value: 50000, working: 0.5 - 2.5 x 0.1 is 0.25.}
      - {amount: 4.29.1, capacity_year: 2023-24, value: 0, working: A surplus of 40% is past the end of the curve.}
      - {amount: 4.29.1, capacity_year: 2027-28, error: missing, working: We do not know that year's curve.}
      - {amount: 4.29.1, capacity_year: 2028-29, value: 190000, working: It is supplied.}
