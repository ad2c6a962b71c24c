"""The in-place reader of CSV either declines, or agrees with Python's own parsers."""

import datetime as dt
import io
import re
import subprocess
import sys
from fractions import Fraction
from itertools import product
from unittest.mock import patch

import pytest
import wemrules
from hypothesis import given, settings
from hypothesis import strategies as st
from support import BOUNDARIES, write_files
from wemrules.facts.base.csv_spans import cell_texts, interleaved
from wemrules.facts.base.parts import Measure
from wemrules.facts.base.sources_file import SourcesFile
from wemrules.facts.readers.csv import blocks, csv_file, splitting
from wemrules.facts.readers.csv.blocks import split_rows
from wemrules.facts.readers.csv.splitting import split_in_place
from wemrules.facts.values import packed_categoricals
from wemrules.facts.values.iso_times import read_iso_times
from wemrules.facts.values.packed_decimals import read_packed_decimals
from wemrules.facts.values.scan import Scan

DECIMAL = r"-?([0-9]+\.?[0-9]*|\.[0-9]+)"


def decimals(whole, places):
    """Built from pieces, which is many times quicker than from a pattern."""
    part = st.just("") | st.text("0123456789", max_size=places).map(".".__add__)
    pieces = st.tuples(st.sampled_from(["", "-"]), st.text("0123456789", max_size=whole), part)
    return pieces.map("".join).filter(lambda text: not text or text.strip("-."))


SHORT_DECIMALS = decimals(8, 6)
NEARLY_DECIMALS = st.text("0019.-/:e +\x1e?", max_size=18)


def column_of(cells):
    return split_in_place("".join(f"x,{cell}\n" for cell in cells).encode(), 2, ",").column(1)


def numbers_in(cells):
    read = read_packed_decimals(column_of(cells))
    if read is None:
        return None
    assert read.bound == max(map(abs, read.values.tolist()))
    blank = [False] * len(cells) if read.blank is None else read.blank
    return [
        None if b else Fraction(v, 10**read.places) for v, b in zip(read.values.tolist(), blank, strict=True)
    ]


@pytest.mark.slow
@settings(max_examples=300)
@given(st.lists(SHORT_DECIMALS, min_size=1, max_size=6))
def test_plain_decimals_are_read_exactly(cells):
    assert numbers_in(cells) == [Fraction(cell) if cell else None for cell in cells]


@pytest.mark.slow
@settings(max_examples=300)
@given(st.lists(SHORT_DECIMALS | NEARLY_DECIMALS | decimals(18, 18), min_size=1, max_size=3))
def test_nothing_else_is_taken_for_a_decimal(cells):
    if (numbers := numbers_in(cells)) is not None:
        assert all(re.fullmatch(DECIMAL, cell) for cell in cells if cell)
        assert numbers == [Fraction(cell) if cell else None for cell in cells]


@pytest.mark.slow
@pytest.mark.parametrize("digits", ["1", "12345678", "123456789012345"])
def test_every_stray_character_at_every_place(digits):
    for character in set(map(chr, range(1, 128))) - set(',"\r\n'):
        for at in range(len(digits) + 1):
            cell = digits[:at] + character + digits[at:]
            assert numbers_in([cell]) == ([Fraction(cell)] if re.fullmatch(DECIMAL, cell) else None), cell


@pytest.mark.parametrize("cell", [".", "-", "-.", "1.2.3", "1.234567.8", "--1", "12345678-1"])
def test_what_only_looks_like_a_decimal(cell):
    assert numbers_in([cell]) is None
    assert numbers_in(["1.5", cell]) is None


def test_places_that_would_overflow_are_left_to_the_general_reader():
    assert numbers_in(["9999999999999999", "0.001"]) is None


def test_trailing_zeros_add_no_places():
    assert read_packed_decimals(column_of(["1.500000", "20.250000", "0.000000"])).places == 2


@pytest.mark.parametrize("mixer", [packed_categoricals._MIXER, 1], ids=["usual hash", "colliding hash"])
@given(
    st.lists(st.text("ab ", max_size=3).map(lambda text: text * 9) | st.text("ab", max_size=9), min_size=1),
    st.sampled_from([1, 9, 300]),
)
def test_words_get_one_code_each(mixer, words, run):
    cells = [word for word in words for _ in range(run)]
    with patch.object(packed_categoricals, "_MIXER", mixer):
        codes, texts = packed_categoricals.code_packed_words(column_of(cells))
    assert [text.decode() for text in texts[codes]] == cells
    assert len(texts) == len(set(cells))


def test_words_that_differ_only_in_every_eighth_character_get_one_code_each():
    cells = ["".join(f"unit no{digit}" for digit in f"{number % 9_000:04}") for number in range(20_000)]
    codes, texts = packed_categoricals.code_packed_words(column_of(cells))
    assert [text.decode() for text in texts[codes]] == cells
    assert len(texts) == 9_000


def split_like_the_csv_module(block, width):
    """Whether the block was split in place. If so, its cells and lines must be the `csv` module's."""
    if (grid := split_in_place(block, width, ",")) is None:
        return False
    columns = [grid.column(at) for at in range(width)]
    cells = [
        cell_texts([c.data[s : s + n].tobytes() for s, n in zip(c.starts, c.lengths, strict=True)])
        for c in columns
    ]
    lines, ends, rows = zip(*split_rows(block, ","), strict=True)
    assert tuple(map(list, zip(*cells, strict=True))) == rows
    assert [each.texts().to_list() for each in columns] == [[cell or None for cell in each] for each in cells]
    assert interleaved(columns).texts().to_list() == [cell or None for row in rows for cell in row]
    assert grid.last_row() == rows[-1]
    assert all("".join(row).strip() for row in rows)
    assert tuple(range(grid.height) if grid.lines is None else grid.lines) == lines
    assert grid.line_count == ends[-1]
    return True


def written(cell, quoted):
    return '"{}"'.format(cell.replace('"', '""')) if quoted or set(cell) & set(',"\n') else cell


PIECES = st.sampled_from(["a", "1", ",", '"', "\n", "\r\n", "é", "電", "x" * 55, "y" * 130])
CELLS = st.builds(written, st.lists(PIECES, max_size=4).map("".join), st.booleans())
FIRST_CELLS = st.builds(written, st.lists(PIECES, max_size=3).map(lambda p: "k" + "".join(p)), st.booleans())


@st.composite
def sound_blocks(draw):
    width = draw(st.integers(1, 5))
    row = st.tuples(FIRST_CELLS, *[CELLS] * (width - 1)).map(",".join)
    rows = draw(st.lists(st.tuples(row, st.sampled_from(["\n", "\r\n"])), min_size=1, max_size=6))
    return "".join(map("".join, rows)).encode(), width


@pytest.mark.slow
@settings(max_examples=300)
@given(sound_blocks())
def test_sound_quoting_is_always_split_in_place(sound):
    with patch.object(splitting, "_BYTES_AT_A_TIME", 64):
        assert split_like_the_csv_module(*sound)


@pytest.mark.slow
@settings(max_examples=400)
@given(sound_blocks(), st.integers(0, 10**6), st.sampled_from([b"", *(bytes([b]) for b in b'",\r\n\0\xe9a')]))
def test_a_damaged_block_is_declined_or_split_as_the_csv_module_splits_it(sound, at, stray):
    block, width = sound
    at %= len(block)
    split_like_the_csv_module(block[:at] + stray + block[at + (not stray) :], width)


@pytest.mark.slow
@pytest.mark.parametrize("width", [1, 2])
def test_every_short_block_is_declined_or_split_as_the_csv_module_splits_it(width):
    texts = ("".join(each) for length in range(6) for each in product('a,"\n\r', repeat=length))
    assert sum(split_like_the_csv_module(f"{text}\n".encode(), width) for text in texts) > 30


@pytest.mark.parametrize("row", [",", '"",""', '" ",', "\u00a0,", '"\u3000",\u2003', "\x1f,", 'a, "b"'])
def test_rows_that_may_be_blank_or_have_a_space_before_a_quote_are_declined(row):
    assert split_in_place(f"a,b\n{row}\n".encode(), 2, ",") is None


def test_quoted_and_bare_columns_are_read_across_in_place():
    grid = split_in_place(b'"1.5",2,"3"\n"4",-5,6\n', 3, ",")
    read = read_packed_decimals(interleaved([grid.column(at) for at in range(3)]))
    assert (read.values.tolist(), read.places) == ([15, 20, 30, 40, -50, 60], 1)


@pytest.mark.parametrize("row", [",1", " a,", '"",b'])
def test_a_row_that_only_starts_blank_is_split_in_place(row):
    assert split_in_place(f"a,b\n{row}\n".encode(), 2, ",").height == 2


NAMES = st.lists(
    st.sampled_from(["a", ",", '"', "\n", " ", "é", "e\u0301", "\u200b", "\u00a0", "z" * 40]), max_size=4
).map("".join)
AMOUNTS = SHORT_DECIMALS | st.sampled_from(["1e3", " 2", "x", '1"', "0.12345678901234567"])


@pytest.mark.slow
@settings(max_examples=80)
@given(
    st.lists(st.tuples(NAMES, AMOUNTS, st.booleans(), st.booleans()), min_size=1, max_size=6),
    st.sampled_from([1, 60, 10_000]),
)
def test_a_file_reads_alike_in_place_and_line_by_line(tmp_path_factory, schema, rows, block_bytes):
    lines = [f"S{n},{written(name, a)},{written(amount, b)}\n" for n, (name, amount, a, b) in enumerate(rows)]
    text = "shop,note,amount\n" + "".join(lines)
    folder = write_files(tmp_path_factory.mktemp("facts"), {"shops.csv": text})

    def read():
        facts = wemrules.Facts(folder)._open(schema)
        facts.members("Shop")
        scan = Scan(facts.written("shops").parts[0], SourcesFile())
        scan.read({2: Measure()}, [1])
        numbers = scan.numbers[2]
        blank = [] if numbers.blank is None else numbers.blank.nonzero()[0].tolist()
        exact = [Fraction(value, 10**numbers.places) for value in numbers.values.tolist()]
        return scan.words[1].spelt(), exact, blank, list(numbers.bad), list(map(scan.line, range(len(rows))))

    with patch.object(csv_file, "BLOCK_BYTES", block_bytes):
        in_place = read()
    with patch.object(blocks, "split_in_place", lambda *_: None):
        assert in_place == read()


@pytest.mark.slow
@settings(max_examples=200)
@given(sound_blocks(), st.integers(1, 300), st.sampled_from([3, 20, 4096]))
def test_a_block_never_ends_within_a_cell(sound, block_bytes, tail_bytes):
    text, file = sound[0], csv_file.CsvFile.__new__(csv_file.CsvFile)
    file._separator, stream = ",", io.BytesIO(text)
    with patch.multiple(csv_file, BLOCK_BYTES=block_bytes, _TAIL_BYTES=tail_bytes):
        found = list(iter(lambda: file._whole_rows(stream), b""))
    rows = [cells for block in found for _, _, cells in split_rows(block, ",")]
    assert rows == [cells for _, _, cells in split_rows(text, ",")]


TIMES = st.from_regex(
    r"(19|20)[0-9]{2}-[01][0-9]-[0-3][0-9][ T][0-2][0-9]:[0-6][0-9](:00|:30|:0|:000)?", fullmatch=True
)


@pytest.mark.slow
@given(st.lists(TIMES | st.text(max_size=20) | st.sampled_from(["2012-02-29 08:00", "2011-02-29 08:00"])))
def test_usual_times_are_read_as_datetime_reads_them(texts):
    for text, instant, usual in zip(texts, *read_iso_times(texts), strict=True):
        [alone], [is_read_alone] = read_iso_times([text])
        try:
            expected = dt.datetime.strptime(text[:16], "%Y-%m-%d %H:%M")
        except ValueError:
            expected = None
        spellings = (f"{expected:%Y-%m-%d %H:%M}", f"{expected:%Y-%m-%d %H:%M:%S}") if expected else ()
        assert is_read_alone == (text in spellings)
        assert not is_read_alone or dt.datetime(1970, 1, 1) + dt.timedelta(seconds=int(alone)) == expected
        assert not usual or (is_read_alone and instant == alone)


@pytest.mark.parametrize("spelling", ["%Y-%m-%d %H:%M", "%Y/%m/%d %H:%M:00", "%d/%m/%Y %H:%M"])
def test_each_usual_spelling_is_read_to_the_letter(spelling):
    moments = [dt.datetime(1999, 12, 31, 23, 59) + dt.timedelta(days=n, minutes=7 * n) for n in range(800)]
    texts = [each.strftime(spelling) for each in moments]
    instants, usual = read_iso_times(texts, is_day_first=True)
    assert usual.all()
    assert [dt.datetime(1970, 1, 1) + dt.timedelta(seconds=each) for each in instants.tolist()] == moments
    assert read_iso_times(texts)[1].all() == spelling.startswith("%Y")
    good = texts[0]
    spoilt = [good[:at] + other + good[at + 1 :] for at in range(len(good) + 1) for other in "x\u0661"]
    spoilt += [good[:-1], good + "0", good + ":00:00", good + " " * 9 + "Z", good.replace("12", "11")]
    assert not read_iso_times(spoilt, is_day_first=True)[1].any()
    assert not read_iso_times([good + "\0"], is_day_first=True)[1].any()


@pytest.mark.slow
def test_blocks_read_in_different_ways_make_one_table(tmp_path):
    cells = [("F", "1.5"), ('"G"', "2"), ("F", "1e1"), (" G ", "0.00000000000000000001"), ("G", "-3")]
    rows = [f"{name},2011-10-01 {10 + n}:00,{value}\n" for n, (name, value) in enumerate(cells * 2)]
    files = {
        "facilities.csv": "facility,class,loss_factor\nF,scheduled_generator,1\nG,scheduled_generator,1\n",
        "meter.csv": "facility,trading_interval,metered_mwh\n" + "".join(rows),
    }
    facts = wemrules.Facts(write_files(tmp_path, files))
    with patch.object(csv_file, "BLOCK_BYTES", 1):
        for n, (name, value) in enumerate(cells * 2):
            only = {"facility": name.strip('" '), "interval": f"2011-10-01 {10 + n}:00"}
            assert wemrules.run("9.3.4", facts, only=only).total == Fraction(value)


@pytest.mark.parametrize("separator", ",\t;|")
@pytest.mark.parametrize("end", ["\n", "\r\n"])
@pytest.mark.parametrize("block_bytes", [1, 50, 1000])
def test_any_separator_line_end_and_block_size_with_a_totals_row(facts, values, separator, end, block_bytes):
    amounts = ["1.5", "-20", "", "123456789.25", "0.01"]
    rows = [["AB"[n % 2], f"2020-01-01 1{n}:00", amount] for n, amount in enumerate(amounts)]
    rows = [["shop", "sale_hour", "amount"], *rows, ["Total", "", "123456770.76"]]
    with patch.object(csv_file, "BLOCK_BYTES", block_bytes):
        sales = facts(sales=end.join(map(separator.join, rows))).table("sales")
    assert values(sales, "amount") == [Fraction(each) if each else None for each in amounts]
    assert values(sales, "shop") == [0, 1, 0, 1, 0]
    assert [sales.origin(row, "amount").line for row in range(5)] == [2, 3, 4, 5, 6]


@pytest.mark.slow
def test_a_run_on_plain_files_does_not_import_polars():
    script = "import sys, wemrules; wemrules.run('6.17.6', sys.argv[1]); print('polars' in sys.modules)"
    done = subprocess.run(
        [sys.executable, "-c", script, BOUNDARIES / "facts"], capture_output=True, text=True
    )
    assert done.stdout == "False\n", done.stderr
