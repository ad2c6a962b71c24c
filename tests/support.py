"""Helpers that the tests share."""

import csv
import html
import io
import re
import textwrap
from pathlib import Path

import pytest
from click.testing import CliRunner
from wemrules.commands import cli

ROOT = Path(__file__).resolve().parent.parent
SHARED = ROOT.parent / "shared"
BOUNDARIES = ROOT / "tests" / "cases" / "boundaries"
needs_shared = pytest.mark.skipif(not SHARED.is_dir(), reason="the shared folder is absent")


def wemrules_command(*arguments):
    """Runs the command in this process. A traceback fails the test."""
    return CliRunner().invoke(cli, [str(argument) for argument in arguments], catch_exceptions=False)


def csv_rows(*arguments):
    result = wemrules_command(*arguments, "--format", "csv")
    assert result.exit_code == 0, result.output
    return list(csv.DictReader(io.StringIO(result.stdout)))


def write_files(folder, files):
    for name, text in files.items():
        path = folder / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(textwrap.dedent(text).lstrip("\n"), encoding="utf-8")
    return folder


def provisions_yaml(formulas, action=None):
    """`formulas` maps each clause to its formula, or to None to repeal it."""
    lines = ["provisions:"]
    for clause, formula in formulas.items():
        verb = "repeal" if formula is None else action
        lines += [f"  {clause}:", *([f"    action: {verb}"] if verb else [])]
        lines += ["    summary: Synthetic.", "    evidence: legible"]
        if formula is not None:
            lines += ["    formula: |", textwrap.indent(textwrap.dedent(formula).strip(), " " * 6)]
    return "\n".join(lines) + "\n"


def amendment_yaml(name, formulas, *, made=None, commences=None, action="replace"):
    dates = "".join(f"{key}: {value}\n" for key, value in (("made", made), ("commences", commences)) if value)
    return f"format: 1\nid: {name}\n{dates}{provisions_yaml(formulas, action)}"


SHOP = """
format: 1
calendar:
  periods:
    Day: {length: 1 day, key: day}
    Month: {length: 1 month, key: month}
    Year: {length: 1 year, starts: july, key: year}
  business_days: {country: AU, subdivision: WA, also_holidays: [2020-03-10], not_holidays: [2020-01-01]}
units:
  $: {money: yes}
  kg: {}
entities:
  Owner: {key: owner, listed_in: [shops.owner]}
  Shop: {key: shop, listed_in: [shops.shop], belongs_to: owner}
enumerations:
  Size: [small, large]
tables:
  shops:
    keys: {shop: Shop}
    dated: from
    row_exists: is_open
    columns: {owner: Owner, size: Size, rate: $/kg, limit: $, opened: date}
  sales:
    keys: {shop: Shop, day: Day}
    row_exists: sold
    columns:
      weight: kg
      bonus: {type: $, default: 0}
      factor: {type: number, default: 1.5}
"""


def shop_rulebook(folder, formulas, **amendments):
    """A small rulebook that has nothing to do with electricity."""
    files = {"rulebook/shop.yaml": SHOP, "rulebook/rules.yaml": "format: 1\n" + provisions_yaml(formulas)}
    return write_files(folder, files | {f"amendments/{name}.yaml": text for name, text in amendments.items()})


def table(text):
    """Rows for `Facts`, from CSV text whose lines are separated by white space or new lines."""
    lines = text.strip().splitlines() if "\n" in text else text.split()
    return list(csv.DictReader(line.strip() for line in lines))


def page_words(markup):
    """What a page says, without its tags and on one line."""
    return " ".join(html.unescape(re.sub(r"<[^>]*>", " ", markup)).split())


def only_warning(result):
    (text,) = result.warnings
    return text
