amount-not-in-rows: >-
  `preview --format csv` has no rows for an amount that the amendment reaches, because that amount cannot be worked out
  from these facts. For example, the draft reads a column that your files lack. The amount may change too. Add the facts
  that the warning names, or choose other amounts with `--amount`.
rows-overlap: >-
  Two amounts in the rows of `preview --format csv` hold some of the same money, as when both include one payment. Do not
  add their rows together. Use `--amount` to get the rows of only one.
protected-provision: >-
  The amendment changes a provision that the rules list as protected, or may do so if part of the list is lost. The table
  for reading says this under "Protected provisions"; CSV has no room for it, so it comes as a warning. Check that the
  amendment will follow the process that the listing clause requires.
