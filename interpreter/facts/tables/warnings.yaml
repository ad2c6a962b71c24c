unknown-label: >-
  A heading, a title or a column of units or time zones has words that are not understood, so nothing is converted. For
  example, a heading ends with "(therms)". State `units` or `time_zone` in `sources.yaml` to say what the column is in.
