not-reviewed: >-
  An amendment changes the words of a provision, and no one has checked what that does to the formulas. An entry that is
  started from a notice has `reviewed: no`. Make the formula say what the new words do, and then write `reviewed: yes`.
  It fails `check`, and a run that reads those formulas warns.
words-changed-formula-did-not: >-
  An amendment changes a provision's legal text, but leaves its formula as it was. For example, "may" becomes "must not".
  Change the formula or, if it is right, write `reviewed: yes`.
figure-in-one-only: >-
  A provision's legal text has a figure that its formula lacks, or the other way round. For example, the text says 15%
  and the formula 10%. Correct one of them, or explain the figure in `assumes`.
not-in-the-rule-file: >-
  A notice amends a clause for which the rule file has no entry, or a notice has no rule file at all. For example, the
  notice strikes words out of 4.2, and the file changes only 4.3. Add the entry; `wemrules draft --notice` starts a file.
not-in-the-notice: >-
  A rule file changes a clause that its notice shows unchanged, only cites, or does not show. For example, the file
  replaces 4.2 where the notice amends 4.2A. Correct the clause number, or take the entry out.
dates-differ: >-
  A rule file's `made` or `commences` is not the date that its notice prints, such as 1 July in place of 1 June. Correct
  the rule file or, if a later notice moved the date, say so under `acknowledges`.
not-compared: >-
  An amendment has no notice in the folder given to `--notices`, or its notice has passages whose clause cannot be told.
  For example, a scan has lost its clause numbers. Add the notice, or compare by eye what `wemrules notice FILE` shows.
