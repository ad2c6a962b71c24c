"""Any input gives a value or a diagnostic, and what is written in a known way reads back the same."""

import datetime as dt
import io
import re
import zipfile
from fractions import Fraction

import pytest
import wemrules
import xlsxwriter
from hypothesis import given, settings
from hypothesis import strategies as st
from support import SHOP, amendment_yaml, provisions_yaml, shop_rulebook, write_files
from wemrules.facts.base.parts import Measure, Misread
from wemrules.facts.base.sources_file import SourcesFile
from wemrules.facts.values.categoricals import Categorical
from wemrules.facts.values.cell_parsers import Date, Instant, Ordinal, TimeOfDay
from wemrules.facts.values.date_formats import DateStyle, Moment, read_written
from wemrules.facts.values.number_formats import read_written_numbers
from wemrules.language.formula import Formula
from wemrules.language.syntax.parser import parse
from wemrules.timeline.loading.rule_files import load_library
from wemrules.timeline.yaml_nodes import Document, parse_yaml

LIBRARY = load_library(None)
STYLE = DateStyle(day_first=True, utc_offset=8 * 3600)
FORMULA = """
    pay(s: Shop, m: Month): $ where is_open(s, m) =
      if size(s, m) is one of (small, large) and not opened(s, m) > 2020-01-01
      then least of (limit(s, m), 5 $)
      else sum of weight(s, d) * rate(s, d) / 2.5 - 10% * bonus(s, d) for d in Day of m where sold(s, d)
"""
AMENDMENT = amendment_yaml("A", {"1": FORMULA}, made="2020-01-01", commences="2020-02-01")
NEM12 = (
    "100,NEM12,1,A,B\n200,NMI0000001,E1,1,E1,,M,kWh,30,\n300,20111001,"
    + "1," * 48
    + "V,,\n400,1,48,S14,,\n900\n"
)
SOURCES = """meter: {files: [m.*], header_row: 1, encoding: utf-8, meters: {NMI0000001: M}, columns: {}}
all tables: {date_order: day-first, century: 2000, ignore: [x], totals_row: no}"""


def soup(*words, most=12):
    return st.lists(st.sampled_from(words) | st.text(max_size=1), max_size=most).map("".join)


@st.composite
def mutated(draw, text):
    """The text with a few of its words dropped, swapped for others of its own, or for something odd."""
    words = re.findall(r"\w+|\s+|.", text)
    odd = st.sampled_from(
        ["", "0", "-1", "9" * 30, "[]", "{}", "''", "&a", "*a", "\n", "é", "²", "٣", '"', "."]
    )
    for _ in range(draw(st.integers(1, 3))):
        words[draw(st.integers(0, len(words) - 1))] = draw(odd | st.sampled_from(words))
    return "".join(words)


def diagnosed(action):
    try:
        action()
    except wemrules.WemrulesError as error:
        assert str(error).startswith("error: ")


@pytest.fixture(scope="module")
def scratch(tmp_path_factory):
    return tmp_path_factory.mktemp("fuzz")


@given(mutated(FORMULA) | st.text(max_size=30))
def test_any_formula(text):
    diagnosed(lambda: parse(Formula("pay", text)))


@given(soup(*"-:?[]{},#&*!|>'\"%@\n\t\r a", "<<", "---", "\x00", "\ufeff", "\x85", "\u2028"))
def test_any_yaml(text):
    diagnosed(lambda: parse_yaml(Document("a.yaml", text)))


@pytest.mark.slow
@given(st.data())
def test_any_rule_file(scratch, data):
    files = {
        "rulebook/shop.yaml": SHOP,
        "rulebook/rules.yaml": "format: 1\n" + provisions_yaml({"1": FORMULA}),
        "amendments/A.yaml": AMENDMENT,
    }
    name = data.draw(st.sampled_from(list(files)))
    folder = write_files(scratch / "rules", files | {name: data.draw(mutated(files[name]))})
    diagnosed(lambda: wemrules.needs("1", rules=wemrules.Rules(folder)))


def test_a_rule_file_may_be_saved_on_windows_with_pasted_signs(tmp_path):
    shop_rulebook(tmp_path, {"1": "gap: number = 5 \N{MINUS SIGN} 7 \N{EN DASH} 1"})
    shop = SHOP.replace("default: 0", "default: \N{MINUS SIGN}1").replace(
        "calendar:", "calendar:\n  utc_offset: \N{MINUS SIGN}03:00"
    )
    for name, encoding in (("rules", "utf-8-sig"), ("shop", "utf-16")):
        path = tmp_path / "rulebook" / f"{name}.yaml"
        text = shop if name == "shop" else path.read_text(encoding="utf-8")
        path.write_text(text, encoding=encoding, newline="\r\n")
    schema = load_library(tmp_path).schema
    assert (schema.facts["bonus"].default, schema.calendar.utc_offset) == (-1, -3 * 3600)
    assert wemrules.run("gap", {}, rules=wemrules.Rules(tmp_path)).total == -3


@pytest.mark.slow
@settings(max_examples=300)
@given(
    soup(*"/-.:, TZ+", "1", "12", "31", "2011", "9999", "40817", "Oct", "pm", "mon", ", number 1", ", time ")
)
def test_any_date(text):
    periods = LIBRARY.schema.calendar.periods
    for reader in (
        TimeOfDay(),
        Date(STYLE),
        Instant(0, style=STYLE),
        *(Ordinal(p, style=STYLE) for p in periods),
    ):
        assert isinstance(reader.read(text), int | Misread)


@given(
    st.datetimes(dt.datetime(1930, 1, 1), dt.datetime(2170, 1, 1)),
    st.sampled_from(
        ["%Y-%m-%d", "%Y/%m/%d", "%d/%m/%Y", "%d.%m.%Y", "%d-%b-%Y", "%A, %d %B %Y", "%b %d, %Y"]
    ),
    st.sampled_from([" %H:%M", "T%H:%M:%S", " %I:%M %p", ", %I:%M:%S%p"]),
    st.none() | st.integers(-48, 56),
)
def test_a_written_time_reads_back(time, date, clock, quarters):
    time = time.replace(second=0, microsecond=0, tzinfo=dt.timezone(dt.timedelta(hours=8)))
    shown = time if quarters is None else time.astimezone(dt.timezone(dt.timedelta(minutes=15 * quarters)))
    text = shown.strftime(date + clock + "%z" * (quarters is not None))
    days = (time.date() - dt.date(1970, 1, 1)).days
    assert read_written(text, STYLE) == Moment(days, time.hour * 3600 + time.minute * 60)


def read_numbers(texts, notation):
    found = read_written_numbers({0: (Categorical.of(texts), Measure("a", "$"))}, notation, SourcesFile())[0]
    values = [Fraction(value, 10**found.places) for value in found.values.tolist()]
    whys = {row: each.why for each in found.refused for row in each.rows.tolist()}
    return [whys.get(row, value) for row, value in enumerate(values)]


@pytest.mark.slow
@given(
    st.lists(soup(*"0159.,-+()$%eE '", "000", most=7), min_size=1, max_size=4),
    st.sampled_from(["points", "either"]),
)
def test_any_number(texts, notation):
    for text, value in zip(texts, read_numbers(texts, notation), strict=True):
        if isinstance(value, Fraction) and value and "e" not in text.lower():
            assert re.sub(r"\D", "", text).strip("0") == str(abs(value) * 10**30).strip("0")
            assert (value < 0) == bool(re.search("[-(\N{MINUS SIGN}\N{EN DASH}]", text))


@pytest.mark.slow
@given(
    st.lists(st.decimals(-(10**7), 10**7, places=3), min_size=1, max_size=4),
    st.sampled_from(["", ","]),
    st.sampled_from(["f", ".0f"]),
    st.booleans(),
)
def test_a_written_number_reads_back_or_is_called_ambiguous(numbers, groups, form, is_european):
    plain = [format(number, form) for number in numbers]
    texts = [format(number, groups + form) for number in numbers]
    texts = [text.translate(str.maketrans(".,", ",.")) for text in texts] if is_european else texts
    for text, value in zip(plain, read_numbers(texts, "either" if is_european else "points"), strict=True):
        assert value == Fraction(text) or "is ambiguous" in value.cause


def read_meter(folder, files):
    write_files(folder, {"facilities.csv": "facility\nM\n"})
    for name, data in files.items():
        (folder / name).write_bytes(data)
    diagnosed(lambda: wemrules.Facts(folder)._open(LIBRARY.schema, LIBRARY.layouts).table("meter"))


@settings(max_examples=50)
@given(st.tuples(mutated(NEM12), st.just(SOURCES)) | st.tuples(st.just(NEM12), mutated(SOURCES)))
def test_any_nem12_file_or_sources(scratch, texts):
    read_meter(scratch / "nem12", {"m.csv": texts[0].encode(), "sources.yaml": texts[1].encode()})


def workbook_members():
    file = io.BytesIO()
    with xlsxwriter.Workbook(file, {"default_date_format": "d/m/yyyy h:mm"}) as book:
        sheet = book.add_worksheet()
        sheet.merge_range("A1:C1", "Title")
        sheet.set_column("D:D", options={"hidden": True})
        sheet.write_row("A2", ["facility", "trading_interval", "metered_mwh"])
        sheet.write_row("A3", ["M", dt.datetime(2011, 10, 1, 8), 1.5, True])
    with zipfile.ZipFile(file) as archive:
        return {name: archive.read(name).decode() for name in archive.namelist() if "theme" not in name}


MEMBERS = workbook_members()


@pytest.mark.slow
@settings(max_examples=50)
@given(st.sampled_from(["xl/worksheets/sheet1.xml"] * 5 + ["xl/workbook.xml", "xl/styles.xml"]), st.data())
def test_any_workbook(scratch, name, data):
    pieces = re.split(r'((?<==")[^"]*(?=")|(?<=<v>)[^<]*)', MEMBERS[name])
    odd = [
        "",
        "0",
        "-1",
        "1e999",
        "nan",
        "199999",
        "-9e4",
        "x",
        "s",
        "e",
        "A1",
        "ZZZ9",
        "A1:ZZZ999999",
        "C9:A1",
    ]
    pieces[data.draw(st.sampled_from(range(1, len(pieces), 2)))] = data.draw(st.sampled_from(odd))
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w") as archive:
        for member, text in (MEMBERS | {name: "".join(pieces)}).items():
            archive.writestr(member, text)
    read_meter(scratch / "workbook", {"meter.xlsx": file.getvalue()})


@pytest.mark.slow
@settings(max_examples=50)
@given(
    st.sampled_from(
        [
            ("csv", 'Title\n\nfacility;trading_interval;metered_mwh\n"M";1/10/2011 8:00;(1,5)\nTotal;;1\n'),
            ("json", '[{"facility": "M", "trading_interval": "2011-10-01 08:00", "metered_mwh": 1.5}]'),
        ]
    ),
    st.data(),
)
def test_any_text_file(scratch, sample, data):
    read_meter(scratch / sample[0], {f"meter.{sample[0]}": data.draw(mutated(sample[1])).encode()})
