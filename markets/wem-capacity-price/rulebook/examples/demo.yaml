# Synthetic years. No figure in them is real.
format: 2
demo:
  introduction: >
    The Reserve Capacity Price in four synthetic years. The first three have the same benchmark and surplus, so
    only the rules move the price.
  amount: 4.29.1
  by: capacity_year
  explain: {capacity_year: 2021-22}

facts:
  capacity: |
    capacity_year,benchmark_price,excess_capacity,capacity_credits
    2019-20,150000,280,4280
    2020-21,150000,280,4280
    2021-22,150000,280,4280
    2022-23,160000,80,4080

# The same facts as AEMO would lay them out, with prices to check.
files:
  inputs.csv: |
    Capacity Year,Benchmark RC Price,Excess capacity,Capacity Credits
    2019-20,150000,280,4280
    2020-21,150000,280,4280
    2021-22,150000,280,4280
    2022-23,160000,80,4080
  published.csv: |
    Capacity Year,Peak RC Price
    2019-20,118943.66
    2020-21,116428.57
    2021-22,111000
    2022-23,182400
