format: 1
id: HALF
made: 2019-12-01
commences: 2020-01-02
provisions:
  1:
    action: replace
    summary: The levy is half of the takings.
    evidence: reconstructed
    assumes: The fraction is lost.
    formula: |
      levy(s: Stall, d: Day): $ = takings(s, d) / 2
