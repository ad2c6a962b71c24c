lines-lack-inputs: >-
  The facts lack something that a line of the statement needs, such as a reading, or do not reach its period. The line
  neither agrees nor differs, and is in no total. Add the facts, or narrow the run.
periods-not-in-statement: >-
  The rules give prices for periods in which the statement has no line, so those were not compared. Narrow the run to the
  statement's days, or get the rest of the statement.
