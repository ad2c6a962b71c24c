receipt-from-another-release: |
  The receipt was made by one release of wemrules, and is being verified by another. That is not a change: the
  rules, the facts and the result are compared as usual.

  For example, a receipt from release 0.1.0 is verified by 0.2.0. If it verifies, there is nothing to mend. If only
  the result differs, verify it with the release that made it, to see whether the releases disagree.
receipt-for-fewer-days: |
  A receipt of format 1 holds, but only over the days that its release covered when no dates were given: those of
  the tables with the shortest periods. The same question now covers other periods too, and gives another result.

  For example, the facts have daily sales for January, and a monthly amount is supplied for February. The receipt
  is for January alone. To get its result again, give the days in the warning as `--from` and `--to`.
