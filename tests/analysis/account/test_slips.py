"""Any one slip in good facts leaves a result unchanged, or is named in a message.

Each amount meets a seeded few of the slips in the tables that it reads. SLIPS_EACH=999 tries them all.
"""

import json
import os
import random
import re
from decimal import Decimal
from typing import NamedTuple

import pytest
import wemrules
from wemrules.analysis.account.keyed_rows import KeyedRows
from wemrules.analysis.checks.whole_tables import about_every_row
from wemrules.analysis.samples.inline_facts import csv_text, demo_file, expand_facts
from wemrules.analysis.scope.amounts import find_amount
from wemrules.analysis.scope.resolve import open_facts
from wemrules.language.types import Kind
from wemrules.timeline.selection import timeline_of

SLIPS_EACH = int(os.environ.get("SLIPS_EACH", 2))
RULES = wemrules.Rules()
TIMELINE = timeline_of(RULES)
GOOD = expand_facts(demo_file(RULES)["facts"], TIMELINE.schema)
# A name that is mistyped where it is listed is a valid new name.
LISTINGS = {listing for entity in TIMELINE.schema.entities.values() for listing in entity.listed_in}
FACTORS = {"times 100": 100, "times 1000": 1000, "negated": -1}
# Slips that leave plausible facts. Only control totals or the source can show them.
PLAUSIBLE = {
    ("default_funds", "total_amount times 100"),
    ("priority_claims", "capacity_and_ancillary_payments times 100"),
    # The rules forbid these, so `comply` takes them at their word and reports a breach.
    ("capacity_offers", "offer_price negated"),
    ("deregistrations", "dates of row 1 exchanged"),
    *(("instructions", f"dates of row {number} exchanged") for number in (1, 2, 3)),
}


class Slip(NamedTuple):
    """`files` replace the table's own. A message names the slip if it has any of the `clues`."""

    what: str
    table: str
    files: dict
    clues: tuple


def with_cell(table, row, column, text):
    rows = list(GOOD[table])
    rows[row] = [text if at == column else cell for at, cell in enumerate(rows[row])]
    return {f"{table}.csv": rows}


def slips_in(table):
    chance, (header, *rows) = random.Random(table), GOOD[table]
    declared = TIMELINE.schema.tables.get(table)
    kinds = {c.name: c.type.kind for c in declared.keys + declared.columns} if declared else {}
    yield Slip("lost", table, {}, (table,))
    yield Slip("saved under another name", table, {"export (3).csv": GOOD[table]}, (table, "export (3)"))
    for at, heading in enumerate(header):
        yield Slip(f"{heading} renamed", table, with_cell(table, 0, at, "Field 9"), ("Field 9", heading))
        yield Slip(f"{heading} blanked", table, with_cell(table, 0, at, ""), (f"column {at + 1}", heading))
        filled = [number for number, row in enumerate(rows, 1) if row[at]]
        if not filled:
            continue
        row = chance.choice(filled)
        text = GOOD[table][row][at]
        if (table, heading) in LISTINGS:
            continue
        if kinds.get(heading) in (Kind.ENTITY, Kind.ENUMERATION) or heading in ("subject", "clause"):
            typo = text[:2] + text[3:]
            yield Slip(f"{text} mistyped", table, with_cell(table, row, at, typo), (typo, text))
    if table == "facilities":
        for name in dict.fromkeys(row[0] for row in rows):
            own = [number for number, row in enumerate(rows, 1) if row[0] == name]
            late = re.sub(r"-(06|10)-01", r"-\1-20", GOOD[table][own[0]][1])
            yield Slip(f"{name} starts late", table, with_cell(table, own[0], 1, late), (name,))


def slips_of_value(table):
    """Each column of numbers in another scale or sign, and each row's first and last dates exchanged."""
    header, *rows = GOOD[table]
    numbers = [c.name for c in TIMELINE.schema.tables[table].columns if c.type.kind is Kind.NUMBER]
    for at, heading in enumerate(header):
        if heading in numbers and any(Decimal(row[at] or 0) for row in rows):
            for what, factor in FACTORS.items():
                wrong = [[*r[:at], r[at] and str(Decimal(r[at]) * factor + 0), *r[at + 1 :]] for r in rows]
                yield Slip(f"{heading} {what}", table, {f"{table}.csv": [header, *wrong]}, (f"{table}.csv",))
    for number, row in enumerate(rows[:9], 1):
        for form in (r"\d{4}-\d\d-\d\d", r"\d{4}-\d\d-\d\d \d\d:\d\d"):
            dates = sorted(cell for cell in row if re.fullmatch(form, cell))
            if len(set(dates)) > 1:
                swap = {dates[0]: dates[-1], dates[-1]: dates[0]}
                wrong = [*GOOD[table][:number], [swap.get(x, x) for x in row], *GOOD[table][number + 1 :]]
                yield Slip(
                    f"dates of row {number} exchanged", table, {f"{table}.csv": wrong}, (f"{table}.csv",)
                )


OF_VALUE = [slip for table in GOOD if table != "supplied" for slip in slips_of_value(table)]
SLIPS = [slip for table in GOOD for slip in slips_in(table)]
SLIPS += [slip for slip in OF_VALUE if (slip.table, slip.what) not in PLAUSIBLE]


@pytest.fixture(scope="module")
def facts_with(tmp_path_factory):
    good, made = tmp_path_factory.mktemp("good"), {}
    for table, rows in GOOD.items():
        (good / f"{table}.csv").write_text(csv_text(rows))

    def facts(slip=None):
        name = slip and (slip.table, slip.what)
        if name not in made:
            folder = tmp_path_factory.mktemp("slip") if slip else good
            for path in good.iterdir() if slip else ():
                if path.stem != slip.table:
                    os.link(path, folder / path.name)
            for file, rows in slip.files.items() if slip else ():
                (folder / file).write_text(rows if isinstance(rows, str) else csv_text(rows))
            made[name] = wemrules.Facts(folder)
        return made[name]

    return facts


def run_amount(amount, facts):
    result = wemrules.run(amount, facts, rules=RULES)
    return {keys: value for keys, value in result.to_dict().items() if value != 0}, set(result.warnings)


def check_all(_, facts):
    found = wemrules.comply(facts, rules=RULES)
    statuses = {(each.clause, each.subject, each.status, each.count) for each in found.outcomes}
    return statuses, {*found.warnings, *(f"{o.subject} {lack}" for o in found.outcomes for lack in o.missing)}


def is_unchanged(result, right, slip):
    """A name that is written only once, and mistyped there, changes a label and no value."""
    if result is None or not slip.what.endswith("mistyped"):
        return result == right
    typo, name = slip.clues

    def spelt(found):
        rows = found.items() if isinstance(found, dict) else found
        return sorted(re.sub(rf"\b{re.escape(typo)}\b", name, repr(row)) for row in rows)

    return spelt(result) == spelt(right)


def silent_slips(ask, amount, slips, facts_with):
    right, usual = ask(amount, facts_with())
    for slip in slips:
        try:
            result, messages = ask(amount, facts_with(slip))
        except wemrules.WemrulesError as error:
            result, messages = None, {str(error)}
        if not is_unchanged(result, right, slip) and not any(
            clue in text for text in messages - usual for clue in slip.clues
        ):
            yield f"{amount}, with {slip.table}: {slip.what}"


def amounts_of_the_example(facts):
    """Every number that a clause defines, and that the example has the facts for."""
    names = {version.formulas[0].name: None for version in TIMELINE.library.versions if version.formulas}
    for name in names:
        try:
            amount = find_amount(TIMELINE, name)
            if amount.signature(max(amount.names)).type.kind is Kind.NUMBER:
                wemrules.run(name, facts, rules=RULES)
                yield amount
        except wemrules.WemrulesError:
            continue


@pytest.mark.slow
def test_a_slip_changes_no_amount_in_silence(facts_with):
    amounts, silent = list(amounts_of_the_example(facts_with())), []
    assert len(amounts) > 30
    for amount in amounts:
        slips = [slip for slip in SLIPS if slip.table in (*amount.tables, "supplied")]
        chosen = random.Random(amount.asked).sample(slips, min(SLIPS_EACH, len(slips)))
        silent += silent_slips(run_amount, amount.asked, chosen, facts_with)
    assert silent == []


@pytest.mark.slow
def test_a_slip_changes_no_outcome_of_comply_in_silence(facts_with):
    chosen = random.Random(1).sample(SLIPS, min(3 * SLIPS_EACH, len(SLIPS)))
    assert list(silent_slips(check_all, "comply", chosen, facts_with)) == []


def said_of_its_table(slip, facts_with):
    context = open_facts(facts_with(slip), TIMELINE)
    try:
        if slip.table == "supplied":
            return "" if context.supplied else "no rows"
        return " ".join(x.text for x in about_every_row(TIMELINE, KeyedRows.of(context.facts, slip.table)))
    except wemrules.WemrulesError as error:
        return str(error)


@pytest.mark.slow
def test_a_slip_of_scale_sign_or_order_is_named_unless_it_is_plausible(facts_with):
    assert len(OF_VALUE) > 200
    silent = [slip for slip in OF_VALUE if f"{slip.table}.csv" not in said_of_its_table(slip, facts_with)]
    assert {(slip.table, slip.what) for slip in silent} == PLAUSIBLE


@pytest.mark.slow
def test_control_totals_catch_a_lost_or_doubled_row_in_any_table(facts_with):
    totals = wemrules.survey_facts(facts_with(), rules=RULES).control_totals
    assert totals.keys() == GOOD.keys()
    for table, (header, *rows) in GOOD.items():
        settings = {"sources.yaml": json.dumps({table: {"control_totals": totals[table]}})}
        at = random.Random(table).randrange(len(rows) or 1)
        changes = {"lost": rows[:at] + rows[at + 1 :], "doubled": rows[: at + 1] + rows[at:]} if rows else {}
        for what, changed in {"none": rows, **changes}.items():
            slip = Slip(f"row {what}", table, {f"{table}.csv": [header, *changed], **settings}, ())
            said = said_of_its_table(slip, facts_with)
            assert ("control total" in said or "duplicate row" in said) == (what != "none"), (
                table,
                what,
                said,
            )
