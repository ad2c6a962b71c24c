"""Provisions and needed facts as text."""

import re
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from itertools import groupby

from ..analysis.browse.needs import SUPPLIED, Need
from ..analysis.browse.provisions import IN_FORCE, NOT_HELD, Provision
from ..language.calendar import instant_text
from ..language.diagnostics import counted, in_words
from ..language.schema import Schema
from ..timeline.loading.register import Register
from ..timeline.model import ACTIONS, BASE, is_within
from .figures import titled
from .redlines import quotation_lines
from .terminal import table, wrapped

_DEFINED = re.compile(r"^(\w+)(?:\([^()]*:[^()]*\))?:", re.MULTILINE)


def provisions_table(provisions: Sequence[Provision]) -> Iterator[str]:
    for is_term, group in groupby(sorted(provisions, key=_is_term), _is_term):
        rows = [
            [
                p.clause,
                p.amendment,
                p.evidence,
                p.summary if p.status == IN_FORCE else f"({p.status}) {p.summary}",
            ]
            for p in group
        ]
        yield from table(
            ["term" if is_term else "clause", "amendment", "evidence", "summary"], rows, wrap_last=True
        )
        yield ""


def _is_term(provision: Provision) -> bool:
    return not provision.clause[0].isdigit()


def provision_details(provisions: Sequence[Provision], titles: Mapping[str, str]) -> Iterator[str]:
    listed: tuple[str, ...] = ()
    whole = ""
    for each in provisions:
        author = "base rules" if each.amendment == BASE else each.amendment
        source = f"{each.status} by {author}" if each.status == "repealed" else f"{each.status}, {author}"
        source += f" from {each.commences}" if each.commences else ""
        later = f"; {each.change}" if each.change and not each.change.endswith(f" {each.amendment}") else ""
        later += f"; {each.remark}" if each.remark else ""
        marks = NOT_HELD if each.status == NOT_HELD else f"{source}, {each.evidence}{later}"
        yield from wrapped(f"[{marks}]", f"{each.clause}   ")
        yield from wrapped(each.summary, "  ")
        if defined := [name for name in _DEFINED.findall(each.formula) if name in titles]:
            yield from wrapped(f"It defines {in_words([titled(x, titles[x]) for x in defined])}.", "  ")
        if each.note:
            yield from wrapped(f"{each.change[0].upper()}{each.change[1:]}: {each.note}", "  ")
        if each.assumes:
            yield from wrapped(f"Assumed: {each.assumes}", "  ")
        if each.readings:
            yield from wrapped(f"Rival readings: {', '.join(each.readings)}.", "  ")
        for sentence in each.unencoded:
            yield from wrapped(sentence, "  ")
        if each.lists:
            yield from wrapped(", ".join(each.lists), "  Lists: ")
        for line in each.text.splitlines():
            yield from wrapped(line, "  Text: ")
        yield from quotation_lines(each.notice)
        yield from (f"    {line}".rstrip() for line in each.formula.splitlines())
        # The parts of a clause are on the same lists as it is, so say so once.
        if each.listed and not (each.listed == listed and is_within(each.clause, whole)):
            yield from wrapped(". ".join(each.listed) + ".", "  ")
            listed, whole = each.listed, each.clause
        yield ""


def change_counts(counts: Mapping[str, Counter[str]]) -> Iterator[str]:
    rare = {ACTIONS["renumber"], ACTIONS["expire"]}
    kinds = [kind for kind in ACTIONS.values() if kind not in rare or any(c[kind] for c in counts.values())]
    rows = [
        [name, *(str(count[kind]) for kind in kinds), str(count.total())] for name, count in counts.items()
    ]
    yield from table(["amendment", *kinds, "total"], rows, right=range(1, len(kinds) + 2))


def register_table(register: Register) -> Iterator[str]:
    yield ""
    yield "These amendments were made too, but are not encoded. `wemrules rules ID` shows what each touched."
    yield ""
    listed = dict.fromkeys(
        (each.amendment, instant_text(each.commences), each.title) for each in register.changes
    )
    yield from table(["amendment", "commenced", "title"], map(list, listed), wrap_last=True)
    yield ""


def needs_text(
    amount: str, needs: Sequence[Need], schema: Schema, titles: Mapping[str, str]
) -> Iterator[str]:
    if not (tables := list(dict.fromkeys(need.table for need in needs))):
        yield f"{amount} reads no facts."
        return
    name = titled(amount, titles.get(amount, ""))
    yield from wrapped(f"{name} may read {counted(len(tables), 'table')}: {in_words(tables)}.")
    yield ""
    for name, group in groupby(needs, lambda need: need.table):
        about = (
            "Columns: clause (a name below), subject, period, value."
            if name == SUPPLIED
            else schema.tables[name].summary
        )
        optional = " (may be absent)" if name != SUPPLIED and schema.tables[name].optional else ""
        yield from wrapped(about, f"{name}{optional}: ", "  ")
        yield from table(["  column", "unit", "if blank", "meaning"], map(_need_row, group), wrap_last=True)
        yield ""
    yield "A fact is needed only where a branch that is taken reads it."


def _need_row(need: Need) -> list[str]:
    sentences = [
        "Key" if need.role == "key" else "",
        need.summary,
        f"One of: {', '.join(need.values)}" if need.values else "",
    ]
    sentences.append(f"Read by {', '.join(need.clauses)}" if need.clauses else "")
    return [f"  {need.column}", need.unit, need.default, ". ".join(text for text in sentences if text)]
