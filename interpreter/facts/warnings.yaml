# Files and sheets
unknown-table: >-
  `sources.yaml`, or a mapping of data frames, names a table that the rulebook does not have, so it is not read. For example,
  it has settings for `meters` and the table is `meter`. Correct the name. If only a draft declares the table, acknowledge
  this under `all tables`.
unread-file: >-
  A file is not read, though its name or its headings suggest that it holds a table. For example, `meter (2).csv` lies beside
  `meter.csv`. List every file of the table under `files` in `sources.yaml`, or rename the file, or move it away.
unread-sheet: >-
  A table is read from one sheet of a workbook, and another sheet seems to hold more of its rows. For example, there is a
  sheet for each month. List them all under `sheet` in `sources.yaml`, or under `ignore` if their rows do not count.
empty-file: >-
  A file holds nothing, not even headings, so it gives no rows. An export that failed looks like this. Export it again or, if
  there really are no rows, keep the headings.
assumed-encoding: >-
  A file is not UTF-8 text, and is read as Windows-1252. For example, an older spreadsheet saved a name with an accent. Check
  the name that the warning shows. Then save the file as UTF-8, or state `encoding` in `sources.yaml`.

closing-count: >-
  A C/I/D file has more or fewer lines than its closing line counts, or has no closing line. For example, the download was cut
  short, or rows were deleted from it. Download it again, or acknowledge this if it was edited on purpose.

# Rows and columns
no-rows-kept: >-
  `keep` leaves out every row of a table, which is then empty. For example, it asks for `FINAL` and the file says `FIRM`.
  Correct the value in `sources.yaml`.
unlisted-lines: >-
  `unlisted: skip` leaves out lines of a statement, so their figures are not compared. For example, the statement covers a
  region that the facts do not. Add the facts for them, or acknowledge this.
blank-figures: >-
  Some lines of a statement have no figure, so they are left out, and the rest are compared. For example, no price was
  published for an interval that failed. Write 0 if that is meant, or acknowledge this.
row-within-quotes: >-
  A line that looks like a row is read as part of a quoted cell. For example, two notes are ditto marks, so all that is
  between them is one note. Write the notes out, or acknowledge this if the cell really has several lines.
assumed-totals-row: >-
  The last row of a file is left out, because it is called Total and its figures add up the rest. It could instead be a row
  for something of that name. Remove the row, or state `totals_row: yes` or `totals_row: no` in `sources.yaml`.
unknown-column: >-
  `columns` in `sources.yaml` gives a heading for a column that the table does not have, so that line does nothing. Correct
  the name or remove the line, unless the column is one that only a draft declares.
column-in-another-unit: >-
  A column is absent, and one that is not read looks like it in another unit. For example, the file has `metered_kwh` and the
  table needs `metered_mwh`. State `columns` and `units` in `sources.yaml` as the hint shows, or list it under `ignore`.
doubtful-label: >-
  A heading, title or file name mentions a unit, a time zone or the end of an interval, but may be about something else, so
  nothing is converted. For example, a title says "converted from kWh". State `units`, `time_zone` or `times` in
  `sources.yaml` to say what the figures really are.
short-floats: >-
  A Parquet file holds a column as 32-bit floats, which keep only about 7 digits. For example, 123456.789 is held as
  123456.79. Save the column as decimals, 64-bit floats or text.

# Dates and times
assumed-date-order: >-
  No date in a table shows whether the day or the month comes first, so the rulebook's custom decides. For example, 6/1/2009
  may be 6 January or 1 June. Write dates like 2009-01-06, or state `date_order` in `sources.yaml`.
assumed-date-system: >-
  A date is written as a count of days, and the file does not say from when. For example, 40817 is read as 1 October 2011,
  but is four years later in a spreadsheet that counts from 1904. Write dates in full, or state `date_system` in `sources.yaml`.
times-like-ends: >-
  A table's times cover whole days, but one interval late, as they would if each were the end of its interval. For example,
  they run from 00:30 to 00:00. They are read as starts. State `times: end` or `times: start` in `sources.yaml`.
stray-year: >-
  A table spans more years than any run may. Usually one year is mistyped, as 2101 for 2011. Correct the row that is named.

# Workbooks
unshown-digits: >-
  A cell holds more digits than a spreadsheet shows, and all of them are read. For example, it shows 0.3 and holds
  0.30000000000000004. Round it in the spreadsheet with ROUND().
ignored-offset: >-
  A cell is stored as a date with an offset from UTC. It is read as a spreadsheet shows it, so 08:00+10:00 is read as 08:00.
  Leave the offset out, or give the times as text to have them converted.
stale-formulas: >-
  The workbook was saved without being calculated, so a formula's stored result may be out of date. This happens when
  calculation is set to manual. Calculate the workbook, and save it again.

# NEM12 meter files
revised-readings: >-
  A day's readings are given more than once and differ, so those with the later UpdateDateTime stand. For example, actual
  readings replace estimates. Remove the file that is out of date, or acknowledge this.
unread-channels: >-
  `channels` in `sources.yaml` leaves out a channel of energy that the files hold. For example, it chooses E1, and the meter
  also has B1. Add the channel, or acknowledge this if it should not count.
absent-channels: >-
  `channels` in `sources.yaml` chooses a channel that no file holds. For example, it lists E2, and the meter has only E1 and
  B1. Add the file that holds it, or take it out of `channels`.
changed-channels: >-
  A channel starts late or ends early, and the files do not show that it was added or removed. For example, B1 begins on the
  3rd, so it counts as nothing before then; or an old meter's estimates are added to a new meter's readings. Add the missing
  readings or remove the old estimates, or acknowledge this if the files are right.
meter-without-energy: >-
  A meter has no E or B channel that is read, so it adds no energy. For example, it has only Q1. Ask the meter data provider
  for its energy channels, or choose them under `channels` in `sources.yaml`.
lost-readings: >-
  Some readings seem to be missing from the files. For example, a channel skips a day, a 400 record follows no 300 record, or
  a file stops after its first line. Get the readings from the meter data provider.
conflicting-quality: >-
  Two records give one reading different qualities, so the less certain one stands. For example, one calls it actual and the
  other estimated. The figure is the same either way. Ask the meter data provider for a corrected file.

similar-names: >
  Two names are alike, and the facts suggest that one is mistyped: only one of them is listed, or the listed one has no rows
  while the other's are skipped. If they are the same, spell them alike.
