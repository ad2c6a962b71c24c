format: 2
about:
  title: The Reserve Capacity Price in Western Australia's market
  covers:
    from: 2017-10-01
    to: 2027-09-30
    why: no published price checks the formula before 2017-18, and 2027-28 follows a curve that we do not know

calendar:
  utc_offset: +08:00
  day_starts: 08:00
  date_order: day-first
  periods:
    CapacityYear: {length: 1 year, starts: october, key: capacity_year, label: Capacity Year}

units:
  $: {money: yes}
  MW: {adds_over: entities}

tables:
  capacity:
    summary: The benchmark price, and the capacity that was assigned.
    keys: {capacity_year: CapacityYear}
    columns:
      benchmark_price: {type: $/MW, summary: For a MW over the year, least: 0, usual: [100000, 600000]}
      excess_capacity: {type: MW, summary: The credits less the requirement. A shortfall is negative, usual: [-1500, 1500]}
      capacity_credits: {type: MW, summary: All the Capacity Credits assigned, least: 1, usual: [3000, 9000]}

layouts:
  capacity:
    summary: The inputs, under the headings of AEMO's Statement of Opportunities
    table: capacity
    any_name: yes
    columns:
      capacity_year: Capacity Year
      benchmark_price: Benchmark RC Price
      excess_capacity: Excess capacity
      capacity_credits: Capacity Credits
  published_prices:
    summary: The published price. That for Transitional Facilities follows another rule, which is not encoded.
    table: statement
    columns: {capacity_year: Capacity Year, reserve_capacity_price: Peak RC Price}

provisions:
  4.29.1:
    summary: The Reserve Capacity Price is 85% of the benchmark price, scaled down in proportion to any surplus.
    evidence: reconstructed
    assumes: The formula is recalled by a model, and was not read in the Rules. No published price checks it.
    formula: |
      reserve_capacity_price(y: CapacityYear): $/MW =
        round(85% * benchmark_price(y) * least of (1, 1 / (1 + surplus(y))), 0.01 $/MW)

  Surplus:
    summary: The excess capacity, as a share of the capacity that was required.
    evidence: reconstructed
    assumes: >
      It is recalled by a model, and was not read in the Rules. The requirement is taken to be the Capacity Credits
      less the excess.
    formula: |
      surplus(y: CapacityYear): number where capacity_credits(y) > excess_capacity(y) =
        excess_capacity(y) / (capacity_credits(y) - excess_capacity(y))

titles:
  reserve_capacity_price: Reserve Capacity Price
  surplus: Surplus
  benchmark_price: Benchmark Reserve Capacity Price
  excess_capacity: Excess capacity
  capacity_credits: Capacity Credits
