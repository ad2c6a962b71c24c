"""A year that is written by the two calendar years that it runs through, and the limit on years."""

import pytest
from wemrules.facts.base.parts import Misread
from wemrules.facts.values.cell_parsers import Date, Ordinal
from wemrules.language.calendar import Calendar, Period
from wemrules.language.diagnostics import WemrulesError
from wemrules.timeline.selection import read_when


@pytest.mark.parametrize(
    ("months", "first_month", "text", "start"),
    [
        *(
            (12, 9, text, "2017-10")
            for text in ("2017-18", "2017/18", "2017\u201318", "2017-2018", "2017-10")
        ),
        (12, 9, "2011-12", "2011-10"),
        (12, 9, "2009-10", "2009-10"),
        (12, 11, "2011-12", "2011-12"),
        (12, 6, "1999-00", "1999-07"),
        (12, 0, "2000-01", "2000-01"),
        (1, 0, "2011-12", "2011-12"),
        *((12, 9, text, None) for text in ("2017-19", "2017-12", "2017-2019", "2018-17", "2300-01")),
        # Neither calendar year is the one that is meant, and a month or a quarter is no year.
        (12, 0, "2017-18", None),
        (12, 0, "2011-12", None),
        (1, 0, "2017-18", None),
        (3, 0, "2011-12", None),
    ],
)
def test_cells_and_options_read_a_year_alike(months, first_month, text, start):
    period = Period("Year", "year", "year", 8 * 3600, months=months, first_month=first_month)
    for read in (period.read(text), Ordinal(period).read(text)):
        assert (period.text(read) if isinstance(read, int) else None) == start


@pytest.mark.parametrize("text", ["1899-12-31", "9999-12-31"])
def test_the_limit_on_years_is_named(text):
    assert Date().read(text) == Misread("is beyond the limit of the years 1900 to 2200")
    with pytest.raises(WemrulesError, match="1900 to 2200"):
        read_when(text, Calendar(), "--at")
