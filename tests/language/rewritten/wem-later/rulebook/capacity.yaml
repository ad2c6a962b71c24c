format: 1
provisions:
  1:
    summary: An interval is a peak if it is among its day's top three, on one of the season's top four days.
    evidence: legible
    formula: |
      is_peak(t: Interval): yes/no =
        (rank of Day of t by highest day_peak(d) for d in Day of Season of t) <= 4
        and (rank of t by highest demand(k) for k in Interval of Day of t) <= 3
      day_peak(d: Day): MW = greatest of demand(t) for t in Interval of d
  2:
    summary: A load contributes its median demand over the peaks.
    evidence: legible
    formula: |
      contribution(l: Load, s: Season): MW =
        median of consumed(l, t) / 0.5 h for t in Interval of s where is_peak(t)
  3:
    summary: A month's block is the four hours within it that have the most demand.
    evidence: legible
    formula: |
      in_block(t: Interval): yes/no =
        let last = block_end(Month of t);
        t <= last and end of last - start of t <= 4 h
      block_end(m: Month): Interval =
        least of t for t in Interval of m where end of t - start of m >= 4 h with the highest block(t)
      block(t: Interval): MW = sum of demand(k) for k in Interval of the 4 hours up to t
  4:
    summary: A load's relevant demand is its median demand over the season's blocks.
    evidence: legible
    formula: |
      relevant_demand(l: Load, s: Season): MW =
        median of consumed(l, t) / 0.5 h for t in Interval of s where in_block(t)
