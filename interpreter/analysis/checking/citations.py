"""What still cites a clause that an amendment repeals or renumbers."""

import re
from collections.abc import Iterator, Mapping

from ...language import tree
from ...language.diagnostics import Place
from ...timeline.findings import ABSENT_REFERENCE, Finding
from ...timeline.model import Amendment, Library, Version, is_within
from ...timeline.rulebook import ProvisionInForce, Rulebook
from ...timeline.yaml_nodes import Node

_PARAGRAPHS = re.compile(r"(?<![\w)])(?:\(\w{1,5}\))+")


def stale_citations(library: Library, subject: Amendment, old: Rulebook, new: Rulebook) -> Iterator[Finding]:
    """`old` and `new` are the rules of one time, without the amendment and with it."""
    gone = dict(_gone(subject, old, new))
    if not gone:
        return

    def finding(clause: str, citer: str, cited: str, place: Place, hint: str) -> Finding:
        change = gone[cited]
        fate = f"renumbers as {change.renumbered(cited)}" if change.new_number else "repeals"
        return Finding(
            kind=ABSENT_REFERENCE,
            clause=clause,
            amendments=(subject.id,),
            message=f"{citer} cites {cited}, which {subject.id} {fate}",
            places=(place, change.place),
            hint=hint,
        )

    for clause, held in new.provisions.items():
        for part, text, author in _texts(held) if held.in_force else ():
            for cited in _cited(text, gone, clause, old):
                # The amendment's own words mean the clause that now has the number.
                is_meant = author.amendment == subject.id and new.is_in_force(cited)
                is_reported = (
                    part == "list" and cited in (held.wording.lists or ()) and not new.is_in_force(cited)
                )
                if not is_meant and not is_reported:
                    how = "replace" if part in ("list", "formula") else "reword"
                    hint = f"{how} {clause} in {subject.id} too"
                    yield finding(clause, f"the {part} of {clause}", cited, author.place, hint)
    readers = _readers(new)
    for column in (c for table in new.schema.tables.values() for c in table.columns if c.fact in readers):
        own = _declared_in(subject.sections, column.table, column.name)
        for cited in _cited(f"clause {column.clause}; {column.summary}", gone):
            if own is None or not new.is_in_force(cited):
                name, clauses = f"{column.table}.{column.name}", readers[column.fact]
                hint = (
                    f"amend {' and '.join(clauses)}, or say where it is now defined: "
                    f"`tables: {{{column.table}: {{columns: {{{column.name}: {{clause: ...}}}}}}}}`"
                )
                citer = f"the column {name}, read by {', '.join(clauses)},"
                yield finding(clauses[0], citer, cited, _place(library, column.table, column.name), hint)


def _gone(subject: Amendment, old: Rulebook, new: Rulebook) -> Iterator[tuple[str, Version]]:
    """Each number that no longer means what it did, with the change that did it."""
    moves = {c for held in new.provisions.values() for c in held.trail if c.new_number}
    for change in subject.versions:
        for clause in (c for c in old.provisions if is_within(c, change.clause) and old.is_in_force(c)):
            if change in moves or (change.action == "repeal" and not new.is_in_force(clause)):
                yield clause, change


def _texts(held: ProvisionInForce) -> Iterator[tuple[str, str, Version]]:
    worded = next((v for v in reversed(held.trail) if v.sets_wording or v.action == "reword"), held.wording)
    yield "summary", held.summary, worded
    yield "text", held.text, worded
    yield "list", "; ".join(f"clause {entry}" for entry in held.wording.lists or ()), held.wording
    yield "formula", "; ".join(re.findall(r"#.*", held.wording.formula_text)), held.wording


def _cited(
    text: str, gone: Mapping[str, Version], within: str = "", book: Rulebook | None = None
) -> list[str]:
    """The smallest of the `gone` that each citation lies in. One such as `(b)` is read from `within`."""
    found = []
    for clause in (each for each in gone if each in text):
        # A bare whole number is a citation only if it is called one.
        lead = r"(?:[Cc]lauses? |[Ss]ections? )" if clause.isdigit() else r"(?<![\w.$])"
        found += re.findall(rf"{lead}({re.escape(clause)}(?:\.\d+[A-Z]*|\(\w+\))*)(?![\w%])", text)
    for paragraphs in _PARAGRAPHS.findall(text) if book else ():
        stems = [within[: at.start()] for at in re.finditer(r"\(|$", within)]
        found += [stem + paragraphs for stem in stems if book and book.is_in_force(stem + paragraphs)][-1:]
    holders = ([clause for clause in gone if is_within(each, clause)] for each in found)
    cited = dict.fromkeys(max(clauses, key=len) for clauses in holders if clauses)
    # Paragraphs that move together still mean one another.
    return [
        clause
        for clause in cited
        if clause in text or not (gone[clause].new_number and is_within(within, gone[clause].new_number))
    ]


def _readers(book: Rulebook) -> dict[str, list[str]]:
    """The clauses that read each fact."""
    found: dict[str, dict[str, None]] = {}
    for name, definition in book.reachable(book.names()).items():
        for node in tree.walk(*definition.parts):
            if isinstance(node, tree.Fact):
                found.setdefault(node.column.fact, {})[book.version(name).clause] = None
    return {fact: list(clauses) for fact, clauses in found.items()}


def _declared_in(file: Mapping[str, Node], table: str, column: str) -> Place | None:
    node = file.get("tables")
    for key in (table, "columns", column):
        node = node.mapping().get(key) if node is not None else None
    return None if node is None else node.key_place


def _place(library: Library, table: str, column: str) -> Place:
    files = [*library.files, *(each.sections for each in library.amendments)]
    return [place for file in files if (place := _declared_in(file, table, column))][-1]
