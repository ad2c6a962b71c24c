# Facts from the public register of rule changes. An amendment that the rulebook holds is passed over.
format: 2
register:
  note: >
    The register is partial: it has 14 of the rule changes that commenced before July 2012, out of more than 100
    proposals, so a clause that it does not list may also have changed.
  # The base wording is what the instruments of 2011 print as the text that they amend.
  base_as_at: 2011-04-08
  amendments:
    RC_2007_11:
      title: IRCR for new meters – customer peak load diversity
      commences: 2007-09-01
      changes: [Appendix 5]
      source: https://www.erawa.com.au/rule-change-panel/wem-rule-changes/rule-change-rc_2007_11

    RC_2008_06:
      title: Reduction of Capacity Credits
      commences: 2008-07-10 08:00
      inserts: [4.25.4A, 4.25.4B, 4.25.4C, 4.25.4D]
      source: https://www.erawa.com.au/rule-change-panel/wem-rule-changes/rule-change-rc_2008_06

    RC_2008_11:
      title: Maximum Reserve Capacity Price
      commences: 2008-08-06 08:00
      changes: [2.26.1, 2.26.3, 2.26.4, 4.1.19, 4.16.3, 4.16.4, 4.16.5, 4.16.7, 4.16.8, 4.16.9, 4.22.3,
        Appendix 4]
      source: https://www.erawa.com.au/rule-change-panel/wem-rule-changes/rule-change-rc_2008_11

    RC_2008_13:
      title: Economic Regulation Authority’s Budget
      commences: 2008-05-15 08:00
      inserts: [2.24.5A]
      changes: [2.24.5]
      source: https://www.erawa.com.au/rule-change-panel/wem-rule-changes/rule-change-rc_2008_13

    RC_2008_17:
      title: Commissioning Tests and the Reserve Capacity Mechanism
      commences: 2008-09-01 08:00
      inserts: [3.21A.7A, 4.27.10A, 4.27.11A, 4.27.11B, 4.27.11C, 4.27.11D]
      changes: [3.21A.7, 4.1.26, 4.10.1, 4.27.10, 4.27.11, 4.27.12, 6.5.1A, 6.5.1C]
      source: https://www.erawa.com.au/rule-change-panel/wem-rule-changes/rule-change-rc_2008_17

    RC_2008_19:
      title: Correction of References and Minor Drafting Errors
      commences: 2008-08-01 08:00
      changes: [2.13.8(b), 4.16.4(e), 4.26.2, 6.14.4(b), 7.7.5A(b), 9.10.1, Appendix 5]
      source: https://wa.gov.au/government/document-collections/rule-change-rc200819

    RC_2008_38:
      title: Least cost determination of ancillary service contracts
      commences: 2009-06-01 08:00
      inserts: [3.11.8E]
      changes: [6.17.6]
      source: https://www.erawa.com.au/rule-change-panel/wem-rule-changes/rule-change-rc_2008_38

    RC_2009_10:
      title: Early Certified Reserve Capacity
      commences: 2010-02-01
      inserts: [4.28C, 4.28C.1, 4.28C.2, 4.28C.3, 4.28C.4, 4.28C.5, 4.28C.6, 4.28C.7, 4.28C.8, 4.28C.9,
        4.28C.10, 4.28C.11, 4.28C.12, 4.28C.13, 4.28C.14, 4.28C.15]
      changes: [4.1.1A, 4.5.2, 4.9.3, 4.11.1, 4.12.6, 4.15.1, 4.15.2, Glossary, Appendix 3]
      source: https://www.erawa.com.au/rule-change-panel/wem-rule-changes/rule-change-rc_2009_10

    RC_2009_16:
      title: Correction of Minor and Typographical Errors
      commences: 2009-07-06 08:00
      changes: [2.7.4, 2.7.5, 2.7.8(c), 2.28.4, 2.31.1, 2.31.5(b), 2.31.6(b), 2.31.6(c), 2.31.12, 2.31.13(k),
        2.31.21(a), 2.34.8, 2.37.8, 2.41.2, 2.41.3, 4.27.10, 5.2.1(c), 5.2.1(f), 5.2.5, 5.2.7, 5.4.2,
        5.4.14(a), 5.5.3(f), 9.23.1, 9.23.1(i), 9.23.1(l), 9.23.5, 9.23.5(b), 9.23.6(b), 10.5.1(e)(iii),
        Glossary]
      source: https://www.erawa.com.au/rule-change-panel/wem-rule-changes/rule-change-rc_2009_16

    RC_2009_21:
      title: Treatment of Negative MCAP on the settlement of Ancillary Services
      commences: 2010-02-01
      changes: [9.9.2]
      source: https://www.wa.gov.au/government/document-collections/rule-change-rc200921

    RC_2009_29:
      title: Determination of Capacity Shortfalls for Curtailable Loads
      commences: 2009-10-01 08:00
      changes: [4.26.2D]

    RC_2009_30:
      title: Correction of minor and typographical errors
      commences: 2009-12-18 08:00
      changes: [1.4.1, 1.5.1, 2.1.2, 2.5.7, 2.5.14, 2.5.15, 2.7.6, 2.7.8, 2.8.9, 2.13.10, 2.14.1, 2.14.3,
        2.16.2, 2.28.16B, 2.29.9, 2.30.5, 2.30B.3, 2.30B.5, 2.30B.9, 2.30B.11, 2.30C.1, 2.31.3, 2.32.4(b)(i),
        2.34.7, 3.10.2(a)(i), 3.18.11A(a), 3.18.11A(b), 4.10.1(e), 4.11.1(a), 3.18.11(aA), 3.19.6(a),
        4.12.6(b), 6.3A.2, 6.5.1(b), 8.4.1, 8.4.2, 8.4.3, 8.4.4, 8.4.5, 8.5.2, 8.6.1, 8.6.2, 9.3.4, 9.16.2,
        9.9.1, 9.23.4(b), 9.24.1, 9.24.2, 10.5.1, Glossary, Appendix 4A, Appendix 5]
      source: https://www.wa.gov.au/government/document-collections/rule-change-rc200930

    RC_2010_19:
      title: Settlement Cycle Timeline
      commences: 2011-05-01
      inserts: [9.16.3A]
      changes: [9.16.3]
      source: https://www.wa.gov.au/government/document-collections/rule-change-rc201019

    RC_2011_04:
      title: List of Entities Meeting the Acceptable Credit Criteria
      commences: 2011-11-01
      changes: [2.38.7]
      source: https://www.wa.gov.au/government/document-collections/rule-change-rc201104
