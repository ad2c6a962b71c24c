format: 2
examples:
  - name: Synthetic prices, on each side of five-minute settlement
    facts:
      dispatch_prices: |
        region,interval,dispatch_price
        NORTH1,2021-09-30 23:30 to 2021-10-01 00:25,40.005|50|60.01
        SOUTH1,2021-09-30 23:30 to 2021-10-01 00:25,-10.005
    expect:
      - {amount: half_hour_price, region: NORTH1, half_hour: 2021-09-30 23:30, value: 50.01, working: 50.005 goes up.}
      - {amount: half_hour_price, region: SOUTH1, half_hour: 2021-09-30 23:30, value: -10.01, working: -10.005 goes down.}
      - {amount: spot_price, region: NORTH1, interval: 2021-09-30 23:55, value: 50.01, working: The half hour's price.}
      - {amount: spot_price, region: NORTH1, interval: 2021-10-01 00:00, value: 40.01, working: Its own 40.005 rounded.}
      - amount: spot_price
        without: FIVE_MINUTE_SETTLEMENT
        region: NORTH1
        interval: 2021-10-01 00:00
        value: 50.01
        working: It would have had the half hour's price.
