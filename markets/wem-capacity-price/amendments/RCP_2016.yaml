format: 2
id: RCP_2016  # our own name for the instrument
title: A price curve that steepens each year
made: 2016-05-26
commences: 2017-10-01 08:00  # the first Capacity Year that it prices
provisions:
  4.29.1:
    action: replace
    summary: The price falls with the surplus, on a curve that is steeper each year, and is at most 110% of the benchmark.
    evidence: reconstructed
    assumes: >
      The formula is recalled by a model, and was not read in the Rules. It gives AEMO's prices for 2017-18 to
      2019-20 to the cent, and that for 2020-21 only with an excess 20 MW below the one that we found. So one price
      checks each year's curve, and none checks the cap. We do not know the curves that it set for later years, so
      a comparison with them keeps that of 2020-21.
    formula: |
      reserve_capacity_price(y: CapacityYear): $/MW =
        round(benchmark_price(y) * least of (1.1, intercept(y) / (1 + (surplus(y) + 0.03) * slope(y))), 0.01 $/MW)

      intercept(y: CapacityYear): number =
        table by y
          | before 2018-10-01: 1.113
          | from 2018-10-01: 1.119
          | from 2019-10-01: 1.126
          | from 2020-10-01: 1.141

      slope(y: CapacityYear): number =
        table by y
          | before 2018-10-01: 3.75
          | from 2018-10-01: 3.95
          | from 2019-10-01: 4.2
          | from 2020-10-01: 4.7
titles:
  intercept: Intercept of the curve
  slope: Slope of the curve
