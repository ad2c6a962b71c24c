stale-base: >-
  An amendment was drafted from wording that another amendment changes first, so it may undo that change by accident.
  For example, A is made in 2008 to commence in October 2011, and B changes the same clause from July 2011. Redraft it
  on the newer wording, or give the reason under `acknowledges`. It fails `check`, and a run that reads the wording warns.
never-in-force: >-
  An amendment's wording is replaced or repealed at the instant that it commences, so it never governs. For example, two
  amendments both replace one clause from 1 October. Correct a date, or give the reason under `acknowledges`. It fails
  `check`. A run warns if it reads that wording or, until it is acknowledged, the wording that took its place.
no-defined-order: >-
  Two changes to one provision have the same commencement and the same date made, as two undated drafts do. Give them
  different `commences` or `made` dates. This is an error, and cannot be acknowledged.
nothing-to-act-on: >-
  An amendment replaces or repeals a provision that is not there, or inserts one that already is. For example, it
  replaces 4.2 a year after 4.2 was repealed. Correct its clause or its `action`. This is an error, and cannot be
  acknowledged.
draft-left-out: >-
  A draft is not applied, because it was made after the date given to `--known-at`. For example, a draft made in 2012 is
  unknown in 2011. To include it, give that date or a later one.
provision-now-exists: >-
  A stored draft inserts a provision that the rulebook has gained since, so the draft replaces it. For example, the draft
  inserts 4.2 and this release encodes 4.2. If that is meant, write `action: replace`. If not, give the draft's provision
  another number.
