"""The shortcut for times that are given in several columns agrees with reading each alone."""

import pytest
from attrs import evolve
from hypothesis import given, settings
from hypothesis import strategies as st
from wemrules.facts.base.sources_file import SourcesFile
from wemrules.facts.values.categoricals import Categorical
from wemrules.facts.values.cell_parsers import Ordinal
from wemrules.facts.values.date_formats import DateStyle
from wemrules.language.calendar import HOUR, Period
from wemrules.timeline.yaml_nodes import Document, parse_yaml

DATES = st.dates().map(str) | st.sampled_from(
    ["2011-10-01", "2012-02-29", "2011-02-29", "1969-12-31", "01/10/2011", "2011/10/01", "2011-1-1"]
)
NUMBERS = st.sampled_from(["0", "1", "2", "2.0", "23", "24", "48", "49", "x", ""])
CLOCKS = st.sampled_from(["00:00", "7:30", "08:00", "8:29", "23:59", "24:00", "2 pm", "25:00", "1, at 2"])
OTHER_PIECES = (
    st.builds("{} {}".format, st.sampled_from(["at", "time"]), CLOCKS)
    | st.builds("{} {}".format, st.sampled_from(["number", "from midnight number"]), NUMBERS)
    | st.builds("hour {}, number {}".format, NUMBERS, NUMBERS)
)


def parser(stated="times: start", minutes=30):
    fields = parse_yaml(Document("sources.yaml", stated)).mapping()
    period = Period("Interval", "interval", "interval", day_starts=8 * HOUR, seconds=60 * minutes)
    return Ordinal(period, style=DateStyle(day_first=True, settings=SourcesFile(fields=fields)))


@pytest.mark.slow
@pytest.mark.parametrize("stated", ["times: start", "times: end", "midnight: time"])
@settings(max_examples=150)
@given(st.lists(st.builds("{}, {}".format, DATES, OTHER_PIECES), min_size=1), st.sampled_from([30, 60, 7]))
def test_what_the_shortcut_settles_is_what_each_text_means(stated, texts, minutes):
    reader = parser(stated, minutes)
    for text, value, is_settled in zip(texts, *reader.read_usual(texts), strict=True):
        assert not is_settled or value == reader.read(text)


def test_the_usual_pieces_need_no_reading_alone():
    texts = ["2011-10-01, number 1", "2011-10-01, number 48", "2011-10-02, hour 0, number 2"]
    values, settled = parser().read_usual(texts)
    assert settled.all()
    assert list(map(parser().spell, values.tolist())) == [
        "2011-10-01 08:00",
        "2011-10-02 07:30",
        "2011-10-02 00:30",
    ]


@given(st.lists(st.tuples(*[st.integers(0, 99)] * 3), max_size=300), st.integers(1, 100))
def test_pieces_with_narrow_codes_combine_row_by_row(rows, count):
    texts = [str(n) for n in range(count)]
    every = Categorical.of(texts)
    pieces = [
        Categorical(every.codes[[row[at] % count for row in rows]].astype("i1"), texts) for at in range(3)
    ]
    expected = ["/".join(str(n % count) for n in row) for row in rows]
    assert Categorical.combined("{}/{}/{}", pieces).spelt() == expected


@pytest.mark.parametrize("day_first", [True, False, None])
@pytest.mark.parametrize("stated", ["times: start", "times: end"])
def test_times_with_slashes_mean_the_same_by_the_shortcut(stated, day_first):
    reader = parser(stated)
    reader = evolve(reader, style=evolve(reader.style, day_first=day_first))
    dates = "2024/02/03", "02/03/2024", "13/03/2024", "03/13/2024", "30/02/2024", "02/03/24", "2024/2/3"
    for text in (f"{date} {time}" for date in dates for time in ("07:30", "07:30:00", "07:31", "24:00")):
        [value], [is_settled] = reader.read_usual([text])
        assert not is_settled or value == reader.read(text)
    _, settled = reader.read_usual(["2024/02/03 07:30:00", "02/03/2024 07:30:00"])
    assert settled.tolist() == [True, day_first is True]
