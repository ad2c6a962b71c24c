working-not-opened: |
  Some rows of a working hold our value in place of a formula, because opening them would make the workbook too
  long, or they lie too far back. Those rows do not follow a change in the inputs.

  For example, a sum over a year opens only its largest terms, and lists the others. To open them, add `--full`, or
  explain one period alone. Each such row says why in its notes.
working-not-redone: |
  Some rows of a working hold our value in place of a formula, because a spreadsheet could not be relied on to redo
  them. Those rows do not follow a change in the inputs.

  For example, a comparison turns on a difference in the 17th digit, or a date is before March 1900. There is
  nothing to mend: check those rows by hand, from the rule's formula beside them.
working-imprecise: |
  A spreadsheet holds about 15 digits, which is too few to be sure of the last place that the result is shown to.

  For example, the result is the small difference between two very large numbers. There is nothing to mend: rely on
  "Our exact value", beside the result on the first sheet.
