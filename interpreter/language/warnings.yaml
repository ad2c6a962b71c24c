comma-in-a-number: >-
  A formula has a comma between digits, which separates two values. `greatest of (x, 1,000)` compares x, 1 and 0.
  Write 1000, or 0.5 for 0,5. If the values are separate, put a space after the comma.
rounding-step: >-
  The second value of `round` is a step, and not a number of decimal places. `round(x, 2)` gives a multiple of 2.
  For two places, write `round(x, 0.01)`. If a multiple of 2 is meant, write 2.0.
calendar-date: >-
  `date of t` is the calendar date, which changes at midnight, but the rulebook's day starts at another time. If the day
  starts at 08:00, then 02:00 on 2 March is in the day of 1 March. For the rulebook's day, write `date of Day of t`. If
  the calendar date is meant, write `date of start of t`.
absent-reference: >-
  A formula uses something that is repealed, not yet in force or unknown, or a provision still cites a clause that is
  repealed or renumbered. For example, a draft repeals 4.2, and the summary of 4.3 still says "under clause 4.2". Amend
  what refers to it. This fails `check`, except for a citation that a made amendment left stale.
amount-may-not-exist: >-
  A window or running total can meet a period in which its amount is not in force, or its `where` fails, and the formula
  does not say whether that period counts. Add `where rebate(f, k) exists` to leave it out. If the amount was only renamed,
  add `continues:` and its old name to the provision. This is an error, and cannot be acknowledged.
cycle: >-
  A formula depends on its own result for the same period, as when `a` uses `b` and `b` uses `a`. Make one of them read
  an earlier period, as in `previous m`. This is an error, and cannot be acknowledged.
faulty-formula: >-
  A formula cannot be read, or its types or units do not fit, as when it adds a length to a weight. Correct it at the
  place that is shown. This is an error, and cannot be acknowledged.
