"""Facts written in a rule file as short CSV text, and the example that a rulebook ships.

A period cell may be a longer period or `A to B`, which repeats the row for each period in it. A
cell such as `1|2|3` then cycles through its values. A later row replaces one that a range made.
"""

import csv
import io
from collections.abc import Iterator, Mapping
from pathlib import Path

from ..language import limits
from ..language.calendar import DAY, Period
from ..language.diagnostics import choose_from, refusal
from ..language.schema import Schema
from ..language.types import Kind
from ..timeline.loading import EXAMPLES_FOLDER, read_sections
from ..timeline.selection import PathLike, Rules, timeline_of
from ..timeline.yaml_nodes import Node, load_yaml
from .needs import SUPPLIED

Rows = list[list[str]]
DEMO_FILE = "demo.yaml"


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
    keys = (
        {"clause": None, "subject": None, "period": None}
        if name == SUPPLIED
        else {
            key.name: schema.period(key.type) if key.type.kind is Kind.PERIOD else None
            for key in schema.tables[name].keys
        }
    )
    timed = [
        i for i, heading in enumerate(header) if keys.get(heading) or (name, heading) == (SUPPLIED, "period")
    ]
    positions = [position for position, heading in enumerate(header) if heading in keys]
    rows: Rows = []
    replaceable: dict[tuple[str, ...], int] = {}
    for row in written:
        if len(row) != len(header):
            raise node.error(
                f"the row '{','.join(row)}' has {len(row)} cells, but {name} has {len(header)} headings"
            )
        periods = list(_periods(row[timed[0]], keys[header[timed[0]]], schema, node)) if timed else []
        cycles = [cell.split("|") for cell in row]
        for step, period in enumerate(periods or [""]):
            made = [cycle[step % len(cycle)].strip() for cycle in cycles] if periods else row
            if periods:
                made[timed[0]] = period
            key = tuple(made[position] for position in positions)
            place = replaceable.pop(key, len(rows))
            rows[place : place + 1] = [made]
            if len(periods) > 1:
                replaceable[key] = place
    return [header, *rows]


def _periods(cell: str, own: Period | None, schema: Schema, node: Node) -> Iterator[str]:
    """Nothing, unless the cell names periods in their usual spelling."""
    edges = []
    for text in (part.strip() for part in cell.split(" to ")):
        spelt = [
            (p, n) for p in schema.calendar.periods if (n := p.read(text)) is not None and p.text(n) == text
        ]
        if not spelt:
            return
        edges.append(spelt[0])
    own = own or edges[0][0]
    start, stop = edges[0][0].start(edges[0][1]), edges[-1][0].start(edges[-1][1] + 1)
    if any(period.size < own.size for period, _ in edges):
        return
    if not 0 < stop - start <= limits.RUN_YEARS * 366 * DAY:
        raise node.error(f"the range '{cell}' runs backwards, or for more than {limits.RUN_YEARS} years")
    yield from map(own.text, range(own.containing(start), own.containing(stop - 1) + 1))


def demo_file(rules: Rules | None) -> Mapping[str, Node]:
    path = timeline_of(rules).library.folder / "rulebook" / EXAMPLES_FOLDER / DEMO_FILE
    if not path.is_file():
        raise refusal("this rulebook has no example facts", hint=f"they go in {path}")
    return read_sections(load_yaml(path, f"rulebook/{EXAMPLES_FOLDER}/{DEMO_FILE}"), ("demo", "facts"), ())


def csv_text(rows: Rows) -> str:
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows(rows)
    return text.getvalue()


def write_example(path: PathLike, *, rules: Rules | None = None) -> list[Path]:
    """Writes the rulebook's synthetic facts to a folder, and returns the files. Overwrites nothing."""
    rules = rules or Rules()
    tables = expand_facts(demo_file(rules)["facts"], timeline_of(rules).schema)
    files = {Path(path) / f"{name}.csv": csv_text(rows) for name, rows in tables.items()}
    if taken := [file for file in files if file.exists()]:
        raise refusal(f"{taken[0]} is already there", hint="choose a new or empty folder")
    try:
        Path(path).mkdir(parents=True, exist_ok=True)
        for file, text in files.items():
            file.write_text(text, encoding="utf-8")
    except OSError as error:
        raise refusal(f"cannot write to {path}: {error.strerror}") from None
    return list(files)
