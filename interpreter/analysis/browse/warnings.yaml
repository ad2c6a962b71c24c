no-notice-heading: >-
  A notice has no heading in a form that the rulebook declares, so it has no id or dates. For example, the
  first page was left out when the text was copied. Put the heading back, or add its form under `heading` in
  the rulebook's `notices` section.
unclear-notice-date: >-
  A notice does not say for certain when it was made or when it commences, or its dates are at odds. For
  example, it commences on one date "except clause 1.2". Read the notice, and write the dates in the amendment
  yourself.
unread-notice-content: >-
  Part of a Word file or PDF could not be read, so words or marks may be missing. For example, a page is a
  scanned picture, or has a footnote. Read that part yourself, or ask for the Word file that it was made from.
marks-before-first-clause: >-
  Words are struck out before the first clause number of a notice, so they are in no passage. For example, the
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
