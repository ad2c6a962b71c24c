# Clauses that the instruments cite but do not print. What each does is inferred from the citation.
format: 2
provisions:
  2.18: {evidence: supplied, summary: The first of the sections on resolving disputes.}
  2.20: {evidence: supplied, summary: The last of the sections on resolving disputes.}
  2.31.6: {evidence: supplied, summary: The IMO's notice that a facility is registered.}
  2.37.4: {evidence: supplied, summary: Sets a participant's Credit Limit. You give it as credit_limit.}
  2.38.6: {evidence: supplied, summary: Sets the Acceptable Credit Criteria.}
  2.43: {evidence: supplied, summary: The last of the sections on Prudential Obligations.}
  3.11.8: {evidence: supplied, summary: When System Management may contract for Ancillary Services.}
  3.13.3: {evidence: supplied, summary: Sets the values on which Ancillary Services are paid.}
  3.21A.2: {evidence: supplied, summary: Permission to run a Commissioning Test.}

  4.12.4:
    summary: Sets the Reserve Capacity Obligation Quantity. You give it as rcoq_mw.
    evidence: supplied

  4.14.10: {evidence: supplied, summary: Sets the quantity that a facility offers at auction.}
  4.25.4C: {evidence: supplied, summary: Lets a programme's Capacity Credits be reduced.}
  4.25.7: {evidence: supplied, summary: The IMO's request that System Management test a facility.}
  4.25.8: {evidence: supplied, summary: Lets System Management move a test to another time.}
  4.26.1: {evidence: supplied, summary: "Sets out when refunds are owed, and holds the Refund Table."}
  4.28.2: {evidence: supplied, summary: Sets the cost of each Capacity Credit that the IMO acquires.}
  6.11A.1: {evidence: supplied, summary: "Balancing Data, with a load's price for a decrease in (d)(ii)."}
  6.15.1: {evidence: supplied, summary: How a Dispatch Schedule is set.}
  6.17.7: {evidence: supplied, summary: Sets the applicable price. You give it as applicable_price.}
  6.17.8: {evidence: supplied, summary: Sets the qualifying quantity. You give it as qualifying_mwh.}
  7.6.1: {evidence: supplied, summary: The criteria that System Management dispatches to meet.}
  7.6.2: {evidence: supplied, summary: "A rule on the order of dispatch, which 7.6.1A overrides."}
  7.6.3: {evidence: supplied, summary: "A ground for instructing participants, which 7.6.1A overrides."}
  7.6.4: {evidence: supplied, summary: Another ground for instructing participants.}
  7.7.7: {evidence: supplied, summary: "In (b), when an instruction may take effect before it is issued."}
  7.13.1(cA): {evidence: supplied, summary: "SCADA data, which stands in for missing meter data."}
  7.13.1(dA): {evidence: supplied, summary: Balancing Support Contract energy. You give it as bsc_mwh.}
  8.4: {evidence: supplied, summary: Meter Data Submissions.}
  9.7: {evidence: supplied, summary: The first of the sections that work out monthly settlement.}
  9.22.10: {evidence: supplied, summary: Payment of Service Fee Settlement Amounts.}
  9.24.2: {evidence: supplied, summary: Funds that the IMO has to give back.}
  10.2.1: {evidence: supplied, summary: The IMO sets how confidential each kind of information is.}
  Appendix 1(e)(v): {evidence: supplied, summary: A Non-Scheduled Generator's price for a decrease.}

  Appendix 1(f):
    summary: Standing Data for a customer that sells to Contestable Customers.
    evidence: supplied
