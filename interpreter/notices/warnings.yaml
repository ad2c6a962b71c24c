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
  An amendment has no notice in the folder given to `--notices`, or some of its notice could not be read for certain.
  For example, a scan has lost its clause numbers. Add the notice, or compare by eye what `wemrules notice FILE` shows.
no-notice-heading: >-
  A notice has no heading in a form that the rulebook declares, so it has no id or dates. For example, the
  first page was left out when the text was copied. Put the heading back, or add its form under `heading` in
  the rulebook's `notices` section.
unclear-notice-date: >-
  A notice does not say for certain when it was made or when it commences, or its dates are at odds. For
  example, it commences on one date "except clause 1.2". Read the notice, and write the dates in the amendment
  yourself.
unread-notice-content: >-
  Part of a notice could not be read, so words or marks may be missing. For example, a page is a
  scanned picture, or has a footnote. Read that part yourself, or ask for the Word file that it was made from.
marks-before-first-clause: >-
  Words are struck out or underlined before the first clause number of a notice, so they are in no passage. For example, the
  number of the first clause was lost in copying. Put the number back at the head of its line.
no-clause-numbers: >-
  No line of a notice begins with a clause number, so its paragraphs are given as they are. For example, the
  clauses are numbered 12A where the rulebook expects 1.2.3. Check that it is the right file, and that
  `clause` in the rulebook's `notices` section describes its numbers.
lost-markup: >-
  A notice has lost some or all of its strike-through and underlining, so unmarked words may have been deleted
  or inserted. For example, it is text that was copied from a PDF. Use the Word file or the PDF itself.
unused-notice-file: >-
  A file in the folder of notices is not used, because it cannot be read or gives no notice's id. For example,
  it is in the old .doc format. Save it as .docx, or move it out of the folder if it is not a notice.
conflicting-notices: >-
  Two files in the folder of notices have the same id but different words or dates, and only the first is
  used. For example, one is an earlier draft. Move the one that is not wanted out of the folder.
notice-already-encoded: >-
  A draft was started from a notice whose amendment the rules already have. It starts from the wording before that
  amendment, so it can take the place of its rule file, but cannot run beside it.
doubtful-passages: >-
  Some passages of a notice could not be read for certain. The draft's comments say which. Compare them with the notice.
passages-left-out: >-
  Some of a notice has no entry in the draft, such as a passage whose clause number was lost. The draft's last comments say
  what and why. Add those entries yourself.
