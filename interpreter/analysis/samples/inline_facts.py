"""Facts written in a rule file as short CSV text, and the example that a rulebook ships.

A period cell may be a longer period or `A to B`, which repeats the row for each period in it. A
cell such as `1|2|3` then cycles through its values. A later row replaces one that a range made.
"""

import csv
import io
import re
from collections.abc import Mapping, Sequence
from functools import lru_cache
from itertools import cycle, islice, repeat
from pathlib import Path

from ...language import limits
from ...language.calendar import DAY, Period
from ...language.diagnostics import choose_from, refusal
from ...language.schema import Schema
from ...language.types import Kind
from ...runtime.atomic_write import require_new, whole_file, write_new_files
from ...runtime.options import option
from ...timeline.loading.declarations import entries_in
from ...timeline.loading.rule_files import EXAMPLES_FOLDER, read_sections
from ...timeline.selection import PathLike, Rules, timeline_of
from ...timeline.yaml_nodes import Node, load_yaml, text_in
from ..browse.needs import SUPPLIED, SUPPLIED_HEADER

Rows = list[list[str]]
DEMO_FILE, YEAR_FILE, OTHER_YEARS = "demo.yaml", "year.yaml", "year-*.yaml"
_NOT_WRITTEN = (".csv", ".json", ".ods", ".parquet", ".xls", ".xlsm", ".yaml", ".yml", ".zip")


def expand_facts(section: Node, schema: Schema) -> dict[str, Rows]:
    """Each table's header and rows."""
    tables = {}
    for name, node in section.mapping().items():
        if name != SUPPLIED and name not in schema.tables:
            raise refusal(
                f"unknown table '{name}'", node.key_place, hint=choose_from(name, [*schema.tables, SUPPLIED])
            )
        tables[name] = _expand_table(name, node, schema)
    return tables


def _expand_table(name: str, node: Node, schema: Schema) -> Rows:
    header, *written = [
        [cell.strip() for cell in row] for row in csv.reader(node.text().splitlines()) if row
    ] or [[]]
    # The table's keys, and the period of each one that is a time. `supplied` takes any period.
    keys = SUPPLIED_HEADER[:-1]
    periods_of: Mapping[str, Period | None] = {"period": None}
    if name != SUPPLIED:
        declared = schema.tables[name].keys
        keys = [key.name for key in declared]
        periods_of = {key.name: schema.period(key.type) for key in declared if key.type.kind is Kind.PERIOD}
    timed = [position for position, heading in enumerate(header) if heading in periods_of]
    positions = [position for position, heading in enumerate(header) if heading in keys]
    rows: Rows = []
    replaceable: dict[tuple[str, ...], int] = {}
    for row in written:
        if len(row) != len(header):
            raise node.error(
                f"the row '{','.join(row)}' has {len(row)} cells, but {name} has {len(header)} headings"
            )
        periods = _periods(row[timed[0]], periods_of[header[timed[0]]], schema, node) if timed else ()
        columns = [
            list(islice(cycle(part.strip() for part in cell.split("|")), len(periods))) if periods else [cell]
            for cell in row
        ]
        if periods:
            columns[timed[0]] = list(periods)
        made_keys = zip(*(columns[at] for at in positions), strict=True) if positions else repeat(())
        for made, key in zip(map(list, zip(*columns, strict=True)), made_keys, strict=False):
            place = replaceable.pop(key, len(rows))
            if place < len(rows):
                rows[place] = made
            else:
                rows.append(made)
            if len(periods) > 1:
                replaceable[key] = place
    return [header, *rows]


def _periods(cell: str, own: Period | None, schema: Schema, node: Node) -> tuple[str, ...]:
    """Nothing, unless the cell names periods in their usual spelling."""
    edges = []
    for text in (part.strip() for part in cell.split(" to ")):
        spelt = [
            (p, n) for p in schema.calendar.periods if (n := p.read(text)) is not None and p.text(n) == text
        ]
        if not spelt:
            return ()
        edges.append(spelt[0])
    own = own or edges[0][0]
    start, stop = edges[0][0].start(edges[0][1]), edges[-1][0].start(edges[-1][1] + 1)
    if any(period.size < own.size for period, _ in edges):
        return ()
    if not 0 < stop - start <= limits.RUN_YEARS * 366 * DAY:
        raise node.error(f"the range '{cell}' runs backwards, or for more than {limits.RUN_YEARS} years")
    return _spelt(own, range(own.containing(start), own.containing(stop - 1) + 1))


@lru_cache(maxsize=4)
def _spelt(period: Period, ordinals: range) -> tuple[str, ...]:
    """Neighbouring rows mostly cover the same range."""
    return tuple(map(period.text, ordinals))


def demo_file(rules: Rules | None) -> Mapping[str, Node]:
    return _example_file(rules, DEMO_FILE, "example facts", ("demo", "facts"))


def demo_files(rules: Rules | None) -> dict[str, str]:
    """The example as whole files, if the rulebook gives it in its published layouts."""
    files = entries_in(demo_file(rules), "files")
    for name, node in files.items():
        if not re.fullmatch(r"\w[\w.-]*", name):
            raise refusal(f"'{name}' cannot be the name of an example file", node.key_place)
    return {name: node.text() + "\n" for name, node in files.items()}


def _example_file(rules: Rules | None, name: str, holds: str, sections: Sequence[str]) -> Mapping[str, Node]:
    path = timeline_of(rules).library.folder / "rulebook" / EXAMPLES_FOLDER / name
    if not path.is_file():
        raise refusal(f"this rulebook has no {holds}", hint=f"they go in {path}")
    return read_sections(load_yaml(path, f"rulebook/{EXAMPLES_FOLDER}/{name}"), sections, ("files",))


def csv_text(rows: Rows) -> str:
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows(rows)
    return text.getvalue()


def write_example(
    path: PathLike,
    *,
    rules: Rules | None = None,
    blank: str | None = None,
    year: bool = False,
    starting: int | None = None,
) -> list[Path]:
    """Writes the rulebook's synthetic facts, and returns the files. Overwrites nothing.

    A `path` that ends in .xlsx is a workbook, and any other a folder of CSV files. With an amount as
    `blank`, writes the tables that it reads with no rows, and notes on their units and allowed values.
    With `year`, writes a whole synthetic year: the folders `original` and `revised`, and `statement.csv`.
    Where the rulebook has several such years, `starting` is the calendar year in which one starts.
    """
    from ...facts.xlsx_writer import write_workbook
    from .templates import NOTES_HEADER, blank_tables, guides, notes_text

    rules, target = rules or Rules(), Path(path)
    schema = timeline_of(rules).schema
    if target.suffix.lower() in _NOT_WRITTEN:
        raise refusal(
            f"facts are not written as {target.suffix}", hint="give a folder, or a name ending .xlsx"
        )
    if year:
        return _write_year(target, rules, blank, starting)
    if starting is not None:
        raise refusal(f"{option('starting')} chooses a synthetic year", hint=f"give {option('year')} too")
    tables, notes = (
        blank_tables(blank, rules) if blank else (expand_facts(demo_file(rules)["facts"], schema), [])
    )
    if not tables:
        raise refusal(f"{blank or 'the example'} has no tables of facts")
    if target.suffix.lower() == ".xlsx":
        require_new([target])
        helps = {name: guides(name, rows[0], schema) for name, rows in tables.items()}
        with whole_file(target) as partial:
            write_workbook(partial, ({"README": [NOTES_HEADER, *notes]} if notes else {}) | tables, helps)
        return [target]
    files = {target / f"{name}.csv": csv_text(rows) for name, rows in tables.items()}
    if not blank and (published := demo_files(rules)):
        files = {target / name: text for name, text in published.items()}
    if notes:
        files[target / "README.txt"] = "".join(notes_text(notes))
    write_new_files(files)
    return list(files)


def _write_year(folder: Path, rules: Rules, blank: str | None, starting: int | None) -> list[Path]:
    from .synthetic_year import year_files

    if blank:
        raise refusal(f"{option('blank')} and {option('year')} ask for different things", hint="choose one")
    if folder.suffix.lower() == ".xlsx":
        raise refusal("a year is written as CSV files, not as a workbook", hint="give a folder")
    year = _year(rules, starting)
    listed = year.mapping().get("written")
    written = expand_facts(listed, timeline_of(rules).schema) if listed else {}
    files = {folder / name: text for name, text in year_files(year, written, rules).items()}
    write_new_files(files)
    return list(files)


def _year(rules: Rules, starting: int | None) -> Node:
    def described_in(name: str) -> Node:
        return _example_file(rules, name, "settings for a synthetic year", ("year",))["year"]

    if starting is None:
        return described_in(YEAR_FILE)
    others = (timeline_of(rules).library.folder / "rulebook" / EXAMPLES_FOLDER).glob(OTHER_YEARS)
    described = map(described_in, [YEAR_FILE, *sorted(path.name for path in others)])
    years = {text_in(each.mapping(), "from")[:4]: each for each in described}
    if str(starting) not in years:
        raise refusal(f"no synthetic year starts in {starting}", hint=f"choose {' or '.join(years)}")
    return years[str(starting)]
