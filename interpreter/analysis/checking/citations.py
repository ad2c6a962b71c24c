"""What still cites a clause that an amendment repeals or renumbers."""

import re
from collections.abc import Container, Iterator, Mapping

from attrs import evolve

from ...language.diagnostics import Diagnostic, Place
from ...language.formula import ABSENT_REFERENCE
from ...language.reads import reads
from ...language.schema import Column
from ...timeline.findings import new_finding
from ...timeline.loading.declarations import Sections, entries_in
from ...timeline.model import Amendment, Library, Version, is_in_range, is_within
from ...timeline.resolving.in_force import ProvisionInForce
from ...timeline.resolving.rulebook import Rulebook

_PARAGRAPHS = re.compile(r"(?<![\w)])(?:\(\w{1,5}\))+")
_PARTS, _NUMBER = r"(?:\(\w{1,5}\))", r"\d+[A-Z]*(?:\.\d+[A-Z]*)*"
_SHORTENED = re.compile(rf"(?<![\w.$])({_NUMBER}{_PARTS}+)((?:,|,? and|,? or| to) | ?[-–] ?)({_PARTS}+)")
_END = rf"{_NUMBER}{_PARTS}*|{_PARTS}+"
_RANGE = re.compile(
    rf"(?<![\w.$)])([Cc]lauses? |[Ss]ections? )?({_END})(?: to | through | ?[-–] ?)({_END})(?![\w%]|\.\d)"
)


def stale_citations(
    library: Library, subject: Amendment, old: Rulebook, new: Rulebook
) -> Iterator[Diagnostic]:
    """`old` and `new` are the rules of one time, without the amendment and with it.

    Each finding has two places: the citation, and the change that leaves it stale.
    """
    gone = dict(_gone(subject, old, new))
    if not gone:
        return

    def finding(clause: str, citer: str, cited: str, place: Place, hint: str, span: str = "") -> Diagnostic:
        change = gone[cited]
        fate = f"renumbers as {change.renumbered(cited)}" if change.new_number else "repeals"
        fate = "lets expire" if change.ends else fate
        code, what = ("in-a-cited-range", f"{span}, and so {cited}") if span else (ABSENT_REFERENCE, cited)
        message = f"{citer} cites {what}, which {subject.id} {fate}"
        found = new_finding(
            code, clause, [subject.id], message, place, change.place, hint=hint, names=[cited]
        )
        # A made amendment is the law, so what it left uncorrected fails nothing.
        return found if subject.is_draft else evolve(found, severity="warning")

    for clause, held in new.provisions.items():
        for part, text, author in _texts(held):
            how = "replace" if part in ("list", "formula") else "reword"
            hint, citer = f"{how} {clause} in {subject.id} too", f"the {part} of {clause}"
            # What a made amendment left within a range is the law's own doing, and still reads soundly.
            if subject.is_draft and author.amendment != subject.id:
                for cited, span in _in_ranges(text, gone, clause, old):
                    yield finding(clause, citer, cited, author.place, f"if that is not meant, {hint}", span)
            for cited in _cited(text, gone, clause, old):
                # The amendment's own words mean the clause that now has the number.
                is_meant = author.amendment == subject.id and new.is_in_force(cited)
                is_reported = (
                    part == "list" and cited in (held.wording.lists or ()) and not new.is_in_force(cited)
                )
                if not is_meant and not is_reported:
                    yield finding(clause, citer, cited, author.place, hint)
    if (listing := library.about.protected_by) in gone and gone[listing].new_number:
        place = next(file["about"].place for file in library.files if "about" in file)
        hint = "keep its number, or no provision will be known to be protected"
        yield finding(listing, "the rulebook's `protected_by`", listing, place, hint)
    readers = _readers(new)
    for column in (each for each in new.schema.facts.values() if each.fact in readers):
        own = _declared_in(subject.sections, column)
        for cited in _cited(f"clause {column.clause}; {column.summary}", gone):
            if own is None or not new.is_in_force(cited):
                name, clauses = f"{column.table}.{column.name}", readers[column.fact]
                hint = (
                    f"amend {' and '.join(clauses)}, or say where it is now defined: "
                    f"`tables: {{{column.table}: {{columns: {{{column.name}: {{clause: ...}}}}}}}}`"
                )
                citer = f"the column {name}, read by {', '.join(clauses)},"
                places = [each for file in library.all_files if (each := _declared_in(file, column))]
                yield finding(clauses[0], citer, cited, places[-1], hint)


def _gone(subject: Amendment, old: Rulebook, new: Rulebook) -> Iterator[tuple[str, Version]]:
    """Each number that no longer means what it did, with the change that did it."""
    moves = {c for held in new.provisions.values() for c in held.trail if c.new_number}
    for change in subject.versions:
        if change.ends:
            yield from ((c, change) for c, held in new.provisions.items() if held.latest is change)
            continue
        for clause in (c for c in old.provisions if is_within(c, change.clause) and old.is_in_force(c)):
            if change in moves or (change.action == "repeal" and not new.is_in_force(clause)):
                yield clause, change


def _texts(held: ProvisionInForce) -> Iterator[tuple[str, str, Version]]:
    """Each part of a provision in force that can cite a clause: its name, its words and their author."""
    if not held.in_force:
        return
    worded = next((v for v in reversed(held.trail) if v.sets_wording or v.action == "reword"), held.wording)
    yield "summary", worded.summary, worded
    yield "text", held.text, worded
    yield "list", "; ".join(f"clause {entry}" for entry in held.wording.lists or ()), held.wording
    yield "formula", "; ".join(re.findall(r"#.*", held.wording.formula_text)), held.wording


def _cited(
    text: str, gone: Mapping[str, Version], within: str = "", book: Rulebook | None = None
) -> list[str]:
    """The smallest of the `gone` that each citation lies in. One such as `(b)` is read from `within`."""
    found, text = [], _in_full(text)
    for clause in (each for each in gone if each in text):
        # A bare whole number is a citation only if it is called one.
        lead = r"(?:[Cc]lauses? |[Ss]ections? )" if clause.isdigit() else r"(?<![\w.$])"
        plural = "s?" if clause[-1].islower() else ""
        found += re.findall(rf"{lead}({re.escape(clause)}(?:\.\d+[A-Z]*|\(\w+\))*){plural}(?![\w%])", text)
    if book is not None:
        found += [_read_from(within, each, book, gone) for each in _PARAGRAPHS.findall(text)]
    holders = ([clause for clause in gone if is_within(each, clause)] for each in found)
    cited = dict.fromkeys(max(clauses, key=len) for clauses in holders if clauses)
    # Paragraphs that move together still mean one another.
    return [
        clause
        for clause in cited
        if clause in text or not (gone[clause].new_number and is_within(within, gone[clause].new_number))
    ]


def _read_from(within: str, cited: str, book: Rulebook, gone: Container[str]) -> str:
    """The nearest provision that a citation such as `(b)` can mean, or "" if there is none."""
    if not cited.startswith("("):
        return cited
    stems = [within[: at.start()] for at in re.finditer(r"\(|$", within)]
    clauses = (stem + cited for stem in reversed(stems))
    return next((each for each in clauses if book.is_in_force(each) or each in gone), "")


def _in_full(text: str) -> str:
    """With `1.2(a) and (b)` written as `1.2(a) and 1.2(b)`."""

    def is_numeral(part: str) -> bool:
        return re.fullmatch(r"\([ivx]+[A-Z]*\)", part) is not None

    def spelt(found: re.Match[str]) -> str:
        parts, first = re.findall(_PARTS, found[1]), re.findall(_PARTS, found[3])[0]
        alike = [
            depth
            for depth, part in enumerate(parts)
            if (part[1].isdigit(), depth > 0 and is_numeral(part))
            == (first[1].isdigit(), depth > 0 and is_numeral(first))
        ]
        stem = found[1].partition("(")[0] + "".join(parts[: max(alike, default=len(parts) - 1)])
        return found[1] + found[2] + stem + found[3]

    while (longer := _SHORTENED.sub(spelt, text)) != text:
        text = longer
    return text


def _in_ranges(
    text: str, gone: Mapping[str, Version], within: str, book: Rulebook
) -> Iterator[tuple[str, str]]:
    """Each of the `gone` that leaves a cited range from between its ends, with that range."""
    for called, *ends in _RANGE.findall(_in_full(text)):
        first, last = (_read_from(within, end, book, gone) for end in ends)
        # "1.5 to 2.5" may just be figures.
        if not (first and last and (called or first in book.provisions or last in book.provisions)):
            continue
        for clause, change in gone.items():
            is_member = _depth(clause) <= max(_depth(first), _depth(last)) and clause == change.clause
            holds_end = is_within(first, clause) or is_within(last, clause)
            stays = change.new_number and is_in_range(change.new_number, first, last)
            if is_member and is_in_range(clause, first, last) and not holds_end and not stays:
                yield clause, f"{first} to {last}"


def _depth(clause: str) -> int:
    return clause.count(".") + clause.count("(")


def _readers(book: Rulebook) -> dict[str, list[str]]:
    """The clauses that read each fact."""
    found: dict[str, dict[str, None]] = {}
    for name, definition in book.reachable(book.names()).items():
        for column in reads(definition).columns:
            found.setdefault(column.fact, {})[book.version(name).clause] = None
    return {fact: list(clauses) for fact, clauses in found.items()}


def _declared_in(file: Sections, column: Column) -> Place | None:
    table = entries_in(file, "tables").get(column.table)
    node = table and entries_in(table.mapping(), "columns").get(column.name)
    return node.key_place if node else None
