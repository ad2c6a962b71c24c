format: 2
id: RCP_2020  # our own name for the instrument
title: The 2020 reform of the Reserve Capacity Price
made: 2020-02-11
commences: 2021-10-01 08:00  # the first Capacity Year that it prices
provisions:
  4.29.1:
    action: replace
    summary: The price is 130% of the benchmark with no surplus, 50% at a surplus of 10%, and nothing at 30%.
    evidence: reconstructed
    assumes: >
      The formula is recalled by a model, and was not read in the Rules. It gives AEMO's prices for 2021-22 to
      2026-27 to the cent, but none of them has a surplus above 10%. From 2027-28 the price follows a later curve
      that we do not know, so it must be supplied.
    formula: |
      reserve_capacity_price(y: CapacityYear): $/MW =
        let s = greatest of (0, surplus(y));
        if date of y >= 2027-10-01 then supplied
        else round(benchmark_price(y) * greatest of (1.3 - 8 * s, 0.5 - 2.5 * (s - 0.1), 0), 0.01 $/MW)
