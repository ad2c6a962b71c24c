in-a-cited-range: >-
  A draft repeals a clause, or renumbers it, out of a range that is cited. If 4.3 goes, "4.2 to 4.5" still reads soundly
  but covers less. If that is not meant, amend the provision that cites the range.
nothing-uses-it: >-
  A draft brings a paragraph, a payment or a figure that no formula takes in, or stops a payment from being added in. For
  example, it inserts paragraph (c), but the clause still adds only (a) and (b). Replace the clause that should use it.
new-value: >-
  A draft adds a value to an enumeration, and some formulas test that enumeration without naming the value. For example,
  `kind(x) is small` now sends a new kind down its `else`. Replace each that should treat the new value otherwise. To
  acknowledge it, give the enumeration's name as the `clause`.
backdated: >-
  A draft commences before it is made, so the periods between would be settled again. For example, it is made in June and
  commences in March. Say in the instrument how those periods are adjusted, or commence it later.
unreachable-branch: >-
  The solver has proved that no facts can reach a branch, as with `if x > 5` inside the `then` of `if x < 0`. Correct the
  condition, or take the branch out.
division-by-zero: >-
  The solver has found facts on which a formula divides by zero, so that a run would stop. For example, a share is of a
  total that can be nothing. If the rules say what happens then, add an `if` for it.
idle-acknowledgement: >-
  An entry under `acknowledges` matches no finding, as when its fault has been mended or its clause is mistyped. Remove
  it, or correct it. This is an error, and cannot itself be acknowledged.
no-duty: >-
  `comply` was given a clause whose formula answers yes or no, but binds nobody. For example, it only defines a period.
  Use `run` or `explain` to see the answer.
