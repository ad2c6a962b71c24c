no-value: >-
  The amount exists for none of the subjects asked for, so its total is zero. For example, the run is narrowed to a
  subject that its `where` leaves out. Check the subject and the days.
dates-beyond-the-span: >-
  `comply` took its days from other tables, and the facts would breach a requirement at a date outside them. For
  example, a guarantee expires a month after the last reading. Say which days you mean.
on-one-side-only: >-
  The amount exists on only one side of a comparison, so its whole value shows as the change. For example, an
  amendment inserts it. Compare an amount that holds it, to see the net effect.
values-on-both-sides: >-
  A supplied value stands on both sides of a comparison, for an amount whose wording differs, so the change is hidden.
  Take those rows out of the supplied table, and give the facts that its formulas read.
values-hide-revisions: >-
  A value is supplied in both the original and the revised facts, so it does not follow revisions to the facts that
  its formula reads. Take those rows out of the supplied table.
table-not-compared: >-
  A table that the amount does not read is at fault in the original or the revised facts, so its revisions are not
  counted. `wemrules facts` shows the fault.
idle-draft: >-
  A draft is in force on both sides of a comparison, on neither, or only after the facts end, so its own effect is not
  shown. Use `preview`, which settles the facts as if it had commenced.
overreaching-draft: >-
  A draft has no commencement, so a comparison applies it to older wording too, and carries later amendments back with
  it. `preview` gives its effect on the latest wording alone.
wording-without-force: >-
  Some of an amendment's wording has no force in the rules that are previewed, so it makes no difference. For example,
  a later amendment replaces it on the same day. Leave that one out to see the wording's effect.
stage-left-out: >-
  A stage of an amendment commences after the facts end, or expires before they begin, so a preview's figures leave it
  out. Fix the rules at a date on which that stage is in force.
changed-later: >-
  Later amendments change what the previewed one does, or may do, and the figures leave them out. Preview it from its
  commencement, to settle each period under its own rules.
unlike-baselines: >-
  The options of a preview start from different totals, because the tables that they read cover different days. Give
  the first and last day.
reading-not-worked: >-
  The amount could not be worked out under a rival reading, so the range leaves that reading out. It usually needs a
  fact that the rulebook's own reading does not. Add the fact that the warning names.
part-of-a-statement-period: >-
  The days asked for cover only part of a period in the statement, so our figure for it is only a part. Give the first
  and last days of whole periods.
statement-lines-left-out: >-
  The options leave out some lines of the statement, so those are not compared. Drop the options to compare them all.
statement-total-differs: >-
  A statement's totals row is not the sum of the lines above it. Look for a missing line. If that row is no total, say
  `totals_row: no` in the statement's settings.
not-in-revised-facts: >-
  The revised facts lack a subject that was asked for, so its figures in them count as zero. Check that they are the
  facts meant.
rules-not-tried: >-
  Another version of the rules could not be tried on some of a statement's differences, since it needs other facts or
  has no such amount. It may still be what explains them.
unlike-days: >-
  The original and the revised facts cover different days, as when an export has lost its last month. Those days are
  left out, or if that cannot be done, they show as a change. Add the missing rows, or choose the days that both cover.
option-overtaken: >-
  An option commences before another, and the shared baseline has amendments from in between that alter or undo its
  effect. The preview gives both effects at its top. Preview it alone, or from its commencement.
placeholder-summary: >-
  A draft that is written for Word still has the summary that `draft` put there, such as "A new provision." Replace it
  with what the clause does.
repeal-not-held: >-
  An amendment repeals a clause that the rulebook does not hold, so the repeal is shown but changes no amount. For
  example, 6.17.8 is typed as 6.71.8. Correct the number or, if it is right, say so under `acknowledges`.
