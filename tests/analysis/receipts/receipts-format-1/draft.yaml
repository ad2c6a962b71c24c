# yaml-language-server: $schema=file:///wemrules/timeline/rule-file.schema.json
# Edit the wording below, and then give this file to `wemrules preview`.
format: 1
id: WHOLE
title: The levy is all of the takings.
# commences: YYYY-MM-DD

provisions:
  1:
    action: replace
    drafted_against: HALF
    summary: >
      The levy is all of the takings.
    evidence: reconstructed  # legible, once all of the wording is your own
    assumes: >
      The fraction is lost.
    formula: |
      levy(s: Stall, d: Day): $ = takings(s, d)
