format: 2
about:
  title: Wholesale Electricity Market Rules (Western Australia)
  covers:
    from: 2006-09-21
    to: 2012-06-30
    why: the market began on 2006-09-21, and the Balancing Market replaced MCAP from 2012-07-01
  protected_by: 2.8.13
