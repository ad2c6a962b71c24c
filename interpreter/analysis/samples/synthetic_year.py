"""A rulebook's synthetic year: its facts, a revision of them, and a statement with a few faults."""

import textwrap
from collections.abc import Iterator, Mapping
from fractions import Fraction
from pathlib import Path
from tempfile import TemporaryDirectory

import polars as pl

from ...language.diagnostics import counted
from ...language.numbers import rounded_text
from ...runtime.atomic_write import write_new_files
from ...runtime.options import flag
from ...timeline.selection import Rules, timeline_of
from ...timeline.yaml_nodes import Node
from ..running.run import run
from .synthetic_tables import SyntheticTables, figure_text, number_range, places_in, whole_number

ORIGINAL, REVISED, STATEMENT = "original", "revised", "statement.csv"
_FACTORS = {"sign reversed": -1, "doubled": 2, "times 1000": 1_000}
_NOT_REVISED, _LEFT_OUT = "not revised", "left out"
_ROW = "number of the row"

Tables = dict[str, pl.DataFrame]


def year_files(year: Node, written: Mapping[str, list[list[str]]], rules: Rules) -> dict[str, str]:
    """The text of each file, by its path within the folder. `written` are its rows that are given in full."""
    scope = year.fields(
        ("summary", "seed", "from", "to", "groups", "tables", "revision", "statement"),
        ("shapes", "written", "sources"),
    )
    made = SyntheticTables(scope, timeline_of(rules).schema)
    original, revised = dict(made.tables), dict(made.tables)
    steps = [_revise(made, each, at, original, revised) for at, each in enumerate(scope["revision"].items())]
    for name, (header, *rows) in written.items():
        cells = [[cell or None for cell in row] for row in rows]
        more = pl.DataFrame(cells, dict.fromkeys(header, pl.String), orient="row")
        for tables in (original, revised):
            tables[name] = pl.concat([tables.get(name, more.clear()), more], how="diagonal")
    files = {
        f"{folder}/{name}.csv": table.write_csv()
        for folder, tables in ((ORIGINAL, original), (REVISED, revised))
        for name, table in tables.items()
    }
    if "sources" in scope:
        files |= {f"{folder}/sources.yaml": scope["sources"].text() + "\n" for folder in (ORIGINAL, REVISED)}
    asked = scope["statement"].fields(("amount", "by", "faults"))
    statement, faults = _statement(made, asked, files, rules)
    notes = "\n".join(_notes(scope["summary"].text(), asked["amount"].text(), steps, faults))
    return files | {STATEMENT: statement, "README.txt": f"{notes}\n"}


def _revise(made: SyntheticTables, node: Node, at: int, original: Tables, revised: Tables) -> str:
    """Makes one step of the revision, and says what it was."""
    is_late = "late_rows" in node.mapping()
    wanted = ("late_rows",) if is_late else ("column", "rows", "times")
    fields = node.fields(("table", *wanted), ("only", "also_in"))
    name, chance = fields["table"].choice(made.keys), made.chance(f"revision {at}")
    table = (original if is_late else revised)[name]
    pool = table.with_row_index(_ROW)
    only = fields["only"].mapping() if "only" in fields else {}
    for key, group in only.items():
        if key not in made.keys[name]:
            raise group.error(f"{key} is not a key of {name}")
        pool = pool.filter(pl.col(key).is_in(made.groups[group.choice(made.groups)]))
    if "also_in" in fields:
        others = [other for other, keys in made.keys.items() if set(made.keys[name]) <= set(keys)]
        other = made.tables[fields["also_in"].choice(others)]
        pool = pool.join(other, on=made.keys[name], how="semi")
    if not is_late:
        column = fields["column"].choice(table.columns)
        pool = pool.filter(pl.col(column).cast(pl.Float64, strict=False) != 0)
    count = whole_number(fields["late_rows" if is_late else "rows"])
    if count > pool.height:
        raise node.error(f"only {counted(pool.height, 'row')} of {name} can be revised in this way")
    rows = sorted(chance.choice(pool[_ROW].sort().to_numpy(), count, replace=False).tolist())
    if is_late:
        original[name] = table.filter(~pl.int_range(pl.len()).is_in(rows))
        return f"{name}: {counted(count, 'row')} that the original lacks"
    factors = chance.uniform(*number_range(fields["times"]), count).tolist()
    cells = table[column].gather(rows)
    texts = [
        figure_text(float(text) * factor, places_in(text))
        for text, factor in zip(cells, factors, strict=True)
    ]
    # A small figure may round back to what it was.
    count = sum(float(old) != float(new) for old, new in zip(cells, texts, strict=True))
    revised[name] = table.with_columns(table[column].clone().scatter(rows, texts))
    among = f", in rows that {fields['also_in'].text()} also has" if "also_in" in fields else ""
    return f"{name}.{column}: {counted(count, 'value')}{among}"


def _statement(
    made: SyntheticTables, asked: Mapping[str, Node], files: Mapping[str, str], rules: Rules
) -> tuple[str, list[str]]:
    """Our own figures on the revised facts, with each fault on a line where it shows."""
    by = [each.text() for each in asked["by"].items()]
    with TemporaryDirectory(prefix="wemrules-") as scratch:
        write_new_files({Path(scratch, name): text for name, text in files.items()})
        before, after = (
            run(asked["amount"].text(), Path(scratch, folder), rules=rules, by=by)
            for folder in (ORIGINAL, REVISED)
        )
        places, old = after.places, {keys: Fraction(value) for keys, value in before.to_dict().items()}
        lines = {keys: Fraction(value) for keys, value in after.to_dict().items()}
    chance, faults = made.chance("statement"), dict[tuple[str, ...], str]()
    for node in asked["faults"].items():
        fault = node.choice([*_FACTORS, _NOT_REVISED, _LEFT_OUT])
        wrong = {
            keys: old.get(keys, Fraction(0)) if fault == _NOT_REVISED else value * _FACTORS.get(fault, 0)
            for keys, value in lines.items()
        }
        pool = [keys for keys, value in lines.items() if keys not in faults and abs(wrong[keys] - value) >= 1]
        if not pool:
            raise node.error(f"no line of the statement would show the fault '{fault}'")
        keys = pool[chance.randint(len(pool))]
        faults[keys], lines[keys] = fault, wrong[keys]
    rows = [[*keys, rounded_text(x, places)] for keys, x in lines.items() if faults.get(keys) != _LEFT_OUT]
    text = pl.DataFrame(rows, dict.fromkeys([*by, "value"], pl.String), orient="row").write_csv()
    return text, [f"{', '.join(keys)}: {fault}" for keys, fault in sorted(faults.items())]


def _notes(summary: str, amount: str, steps: list[str], faults: list[str]) -> Iterator[str]:
    yield from (textwrap.fill(" ".join(summary.split()), 100), "No name or figure here is real.", "")
    yield f"{ORIGINAL}/ holds the facts as first settled, and {REVISED}/ holds them after these revisions:"
    yield from (f"  {step}" for step in steps)
    yield from ("", f"{STATEMENT} states {amount} on the revised facts, with these faults put in on purpose:")
    yield from (f"  {fault}" for fault in faults)
    yield from ("", "In this folder, try:")
    both = f"{flag('facts')} {ORIGINAL} {flag('revised')} {REVISED}"
    statement = f"{flag('statement')} {STATEMENT}"
    yield f"  wemrules diff '{amount}' {both}"
    yield f"  wemrules reconcile '{amount}' {flag('facts')} {REVISED} {statement}"
    yield f"  wemrules serve {both} {statement}"
