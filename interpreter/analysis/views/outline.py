"""What a rulebook holds, for someone who is browsing it: its instruments, keys, amounts and example."""

from collections import Counter
from collections.abc import Collection, Mapping
from contextlib import suppress
from functools import lru_cache

from attrs import evolve, frozen

from ...language.calendar import DAY, Calendar, as_date, instant_text
from ...language.diagnostics import WemrulesError
from ...language.reads import closure, reads
from ...language.types import Kind
from ...timeline.model import ACTIONS, Amendment, clause_order
from ...timeline.resolving.timeline import Timeline
from ...timeline.resolving.titles import titles_of
from ...timeline.selection import Rules, read_when, timeline_of
from ..receipts.hashes import text_hash
from ..samples.inline_facts import Rows, csv_text, demo_file, demo_files, expand_facts

_MOST_MAIN = 6


@frozen
class Instrument:
    """An amendment or draft. Any date is "" if it has none.

    Attributes:
        eve: The day before it commences, and `outset` the shortest way to name the instant that it does.
        changes: How many provisions it `inserted`, `replaced` and so on.
    """

    id: str
    title: str
    made: str
    commences: str
    eve: str
    outset: str
    is_draft: bool
    changes: Mapping[str, int]


@frozen
class Workable:
    """An amount that can be asked for. `asked` is its clause if it is the clause's first formula."""

    asked: str
    name: str
    clause: str
    unit: str
    is_money: bool
    keys: tuple[str, ...]
    title: str = ""


@frozen
class Outline:
    """A rulebook at a glance.

    Attributes:
        keys: What amounts can be narrowed by, and `entities` those that are not periods.
        amounts: Every amount in any version of the rules, requirements aside, by clause.
        main: The few that a newcomer is offered first. The default is the first of them.
        at: The instant at which the rules are held, or "" if each period has its own.
    """

    title: str
    instruments: tuple[Instrument, ...]
    keys: tuple[str, ...]
    entities: tuple[str, ...]
    amounts: tuple[Workable, ...]
    main: tuple[Workable, ...]
    at: str

    @property
    def default_amount(self) -> str:
        return self.main[0].asked if self.main else ""

    def title_of(self, amount: str) -> str:
        """What people call it, or "" if the rulebook does not say."""
        return next((each.title for each in self.amounts if amount in (each.asked, each.name)), "")

    @property
    def dated(self) -> list[Instrument]:
        return [each for each in self.instruments if each.commences]


def outline(rules: Rules) -> Outline:
    timeline = timeline_of(rules)
    timeline.require_sound()
    schema, amounts = timeline.schema, tuple(_amounts(timeline.whole))
    return Outline(
        timeline.library.about.title or timeline.library.folder.resolve().name,
        tuple(_instrument(each, schema.calendar) for each in timeline.amendments),
        tuple(schema.keys),
        tuple(key for key, type_ in schema.keys.items() if type_.kind is Kind.ENTITY),
        amounts,
        _main_amounts(rules, amounts),
        "" if timeline.at is None else instant_text(timeline.at),
    )


def _instrument(amendment: Amendment, calendar: Calendar) -> Instrument:
    start = amendment.commences
    commences = "" if start is None else instant_text(start)
    starts_a_day = start is not None and start % DAY == calendar.day_starts
    return Instrument(
        amendment.id,
        amendment.title,
        "" if amendment.made is None else str(as_date(amendment.made)),
        commences,
        "" if start is None else calendar.day_text(start - 1),
        commences[:10] if starts_a_day else commences,
        amendment.is_draft,
        Counter(ACTIONS[version.action] for version in amendment.versions),
    )


def _amounts(timeline: Timeline) -> list[Workable]:
    found, schema, titles = {}, timeline.schema, titles_of(timeline)
    for book in map(timeline.book, timeline.eras):
        for name in book.names():
            with suppress(WemrulesError):
                own, clause = book.signature(name), book.version(name).clause
                assert own is not None
                keyed = all(type_.kind in (Kind.ENTITY, Kind.PERIOD) for type_ in own.signature[:-1])
                if keyed and not own.is_requirement and len(set(own.signature[:-1])) == len(own.parameters):
                    asked = clause if book.name_of(clause) == name else name
                    unit, keys = schema.type_text(own.type), tuple(map(schema.key_of, own.signature[:-1]))
                    found[asked] = Workable(
                        asked, name, clause, unit, schema.is_money(own.type), keys, titles.get(name, "")
                    )
    return sorted(found.values(), key=lambda each: clause_order(each.clause))


def _main_amounts(rules: Rules, amounts: tuple[Workable, ...]) -> tuple[Workable, ...]:
    """The example's amount, and then the outermost amounts of money that use the most other formulas."""
    book, example = timeline_of(rules).latest, ""
    with suppress(WemrulesError, KeyError):
        example = demo_file(rules)["demo"].mapping()["amount"].text()
    names = set(book.names())
    calls = {name: names.intersection(reads(book.checked(name)).called) for name in names}
    within = {name: set(closure([name], calls.__getitem__)) for name in names}

    def rank(each: Workable) -> tuple[bool, bool, int]:
        size = len(within.get(each.name, ()))
        return example in (each.asked, each.name), each.is_money and size > 0, size

    main: list[Workable] = []
    for each in sorted(amounts, key=rank, reverse=True):
        is_part = any(each.name in within.get(whole.name, ()) for whole in main)
        if not main or (each.is_money and each.name in names and not is_part):
            main.append(each)
    return tuple(main[:_MOST_MAIN])


def held_at(rules: Rules, when: str) -> Rules:
    """The same amendments, held as they stood at one date or time. With no date, the rules as they are."""
    return _held(rules, read_when(when, timeline_of(rules).schema.calendar, "this page")) if when else rules


@lru_cache(maxsize=16)
def _held(rules: Rules, instant: int) -> Rules:
    timeline = timeline_of(rules)
    return Rules._of(Timeline(timeline.library, timeline.amendments, instant, known=timeline.known))


def left_without(rules: Rules, ids: Collection[str]) -> Rules:
    timeline = timeline_of(rules)
    kept = [each for each in timeline.amendments if each.id not in ids]
    return Rules._of(Timeline(timeline.library, kept, timeline.at, known=timeline.known)) if ids else rules


def is_example(hashes: Mapping[str, str], rules: Rules) -> bool:
    """Whether the facts files with these hashes are the synthetic ones, just as they were written out."""
    try:
        section = demo_file(rules)["facts"]
    except WemrulesError:
        return False
    if files := demo_files(rules):
        return bool(hashes) and all(text_hash([files.get(name, "")]) == hashes[name] for name in hashes)
    written = {f"{name}.csv": (name, node) for name, node in section.mapping().items()}
    if not hashes or not hashes.keys() <= written.keys():
        return False
    # Spelling out a long table is slow, and a short one mostly settles the matter.
    for file in sorted(hashes, key=lambda file: len(written[file][1].text())):
        alone = evolve(section, content=dict([written[file]]))
        (rows,) = expand_facts(alone, timeline_of(rules).schema).values()
        if text_hash([csv_text(rows)]) != hashes[file]:
            return False
    return True


def example_tables(rules: Rules) -> dict[str, Rows]:
    """The rulebook's synthetic facts, or {} if it has none."""
    try:
        written = demo_file(rules)["facts"]
    except WemrulesError:
        return {}
    return expand_facts(written, timeline_of(rules).schema)
