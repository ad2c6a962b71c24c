"""Prints the median seconds that a new draft takes on loaded facts: python new_draft.py FACTS."""

import statistics
import sys
import time

import wemrules

DRAFT = """\
format: 1
id: DRAFT_SHARE
provisions:
  6.17.6(c)(i):
    action: replace
    summary: Only a share of the forgone output is paid for.
    evidence: legible
    formula: |
      forgone_output(f: Facility, t: Interval): MWh = -0.9{digit} * instructed_mwh(f, t) * loss_factor(f, t)
"""

facts, rules, seconds = wemrules.Facts(sys.argv[1]), wemrules.Rules(), []
totals = {wemrules.run("6.17.6", facts, rules=rules, by="participant,month").total}
for digit in range(1, 8):
    began = time.perf_counter()
    drafted = rules.with_drafts(wemrules.Draft(DRAFT.format(digit=digit)))
    totals.add(wemrules.run("6.17.6", facts, rules=drafted, by="participant,month").total)
    seconds.append(time.perf_counter() - began)
assert len(totals) == len(seconds) + 1, "each draft must give a total of its own"
print(statistics.median(seconds))
