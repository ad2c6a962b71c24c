"""Lines are spelt from padded bytes, and none of the padding shows."""

import csv
import io
from fractions import Fraction

import numpy as np
import pytest
from wemrules.analysis.audit import line_texts
from wemrules.analysis.audit.ledger_lines import LineBlock
from wemrules.analysis.audit.line_texts import LineTexts, RepeatedCells
from wemrules.analysis.results.number_columns import exact_texts, rounded_texts
from wemrules.analysis.results.records import quoted_cell
from wemrules.analysis.settlement.totals import Totals
from wemrules.evaluate.base.exact import Exact

NAMES = ["", "\xff", "a\x00", 'say "no", twice', "two\nlines", "日本 ", "x" * 300]
# Each exact text, and the same to two places.
FIGURES = [
    ("0", "0.00"),
    ("100", "100.00"),
    ("-0.004", "0.00"),
    ("-10.005", "-10.01"),
    ("20.5", "20.50"),
    ("-2/3", "-0.67"),
    ("255.09", "255.09"),
]


@pytest.mark.parametrize("piece_bytes", [1, 1000, 1 << 19])
@pytest.mark.parametrize("last", [("7", "7.00"), (f"-{2**64}.01", f"-{2**64}.01")])
def test_any_name_and_figure_is_spelt_as_the_csv_module_spells_it(monkeypatch, piece_bytes, last):
    monkeypatch.setattr(line_texts, "_PIECE_BYTES", piece_bytes)
    figures, which = [*FIGURES, last], [6, 5, 4, 3, 2, 1, 0, 3]
    cells = [RepeatedCells(["name"], [[name] for name in NAMES], np.array(which))]
    texts = LineTexts(cells, Exact.of([Fraction(exact) for exact, _ in figures]), 2)
    rows = [(NAMES[at], rounded, exact) for at, (exact, rounded) in zip(which, figures, strict=True)]
    csv.writer(text := io.StringIO(), quoting=csv.QUOTE_ALL, lineterminator="\n").writerows(rows)
    assert b"".join(texts.csv(quoted_cell, '"')).decode() == text.getvalue()
    assert texts.frame().rows() == rows
    assert texts.records() == texts.frame().to_dicts()


@pytest.mark.parametrize("value", [Fraction(1, 3), Fraction(1, 10**30)])
def test_an_empty_column_has_no_texts(value):
    nothing = Exact.constant(value, 0)
    assert exact_texts(nothing).to_list() == rounded_texts(nothing, 2).to_list() == []


def test_lines_keep_their_details_where_only_one_of_the_three_changes():
    details = [(0, 0, 2**62), (0, 0, 2**62), (1, 0, 2**62), (1, 2, 2**62), (1, 2, 4), (0, 0, 2**62)]
    block = LineBlock.of(Totals(list(np.array(details).T), Exact.constant(1, len(details))))
    assert block.details == sorted(set(details))
    assert [block.details[at] for at in block.which] == details
