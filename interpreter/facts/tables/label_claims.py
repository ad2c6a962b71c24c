"""Gathers what a file says of one column's unit, time zone and times, and how surely it says it."""

import re
from collections.abc import Callable, Iterator, Mapping
from functools import partial

from attrs import evolve, frozen

from ...language import units
from ...language.diagnostics import Place, capped, refusal
from ..base.parts import TablePart, folded
from ..base.time_zones import read_zone, zone_named_in
from ..headers.headings import Found, Headings
from ..headers.labels import (
    about_figures,
    about_times,
    city_in,
    edge_in_note,
    edge_named,
    scaled,
    title_says_end,
    unhedged,
    unknown_of_times,
    words_in,
    zone_in_title,
)
from ..values.scan import Scan

_UNIT_HEADING = re.compile(
    r"(energy|reading|value|measure(ment)?|price|quantity)?(uom|units?(ofmeasure(ment)?)?)(code|name)?"
)
_ZONE_HEADING = re.compile(r"(local|source|meter)?(timezone|tz)(name|id|code|offset)?|(utc|gmt)offset")
# Under these there may be anything, such as a generating unit or a region, so only what is known counts.
_PERHAPS_UNITS = re.compile(r".*(uom|units?)(type|label|text|desc.*)?|measure")
_PERHAPS_ZONES = re.compile(r".*(zone|tz|(utc|gmt)offset).*|offset|clock|timebasis")
_MULTIPLIER = re.compile(r".*multiplier|scal(e|ing)(factor)?")
_FIGURE = re.compile(r"[-+(]?[0-9., ]+\)?")
_TIME = re.compile(r".*[0-9]:[0-9].*")


@frozen
class LabelClaim:
    """What a file says, in the words `text`. One that is not sure may be about something else."""

    text: str
    part: TablePart
    line: int | None
    position: int
    meaning: str = ""
    is_sure: bool = True

    @property
    def speaker(self) -> str:
        if self.line is None:
            return f"the heading {self.text!r}"
        return self.part.name if folded(self.text) == folded(self.meaning) else repr(self.text)

    @property
    def place(self) -> Place:
        if self.line is None:
            return self.part.heading_place(self.position)
        return self.part.place(self.line, self.position)

    def read(
        self, as_heading: Callable[[str], str], as_note: Callable[[str], str] | None = None
    ) -> "LabelClaim":
        meaning_of = as_note if as_note and self.line is not None else as_heading
        if plain := meaning_of(unhedged(self.text)):
            return evolve(self, meaning=plain)
        return evolve(self, meaning=meaning_of(self.text), is_sure=False)


def label_columns(part: TablePart) -> list[int]:
    """The columns that may give each row's unit or time zone."""
    return _headed(part, _UNIT_HEADING, _PERHAPS_UNITS, _MULTIPLIER, _ZONE_HEADING, _PERHAPS_ZONES)


def edge_claim(scan: Scan, found: Found) -> LabelClaim | None:
    close = [claim.read(edge_named, edge_in_note) for claim in _beside(scan.part, found)]
    titles = [claim.read(lambda text: "end" * title_says_end(text)) for claim in _titles(scan.part)]
    return next(iter(_surest(close + titles)), None)


def zone_claims(headings: Headings, scan: Scan, found: Found) -> list[LabelClaim]:
    """One, unless a column lists several."""
    part, is_spare = scan.part, _spare_columns(headings, scan.part, found, _TIME)
    close = [
        claim.read(_zone_or_city, None if _is_in_row_of_units(headings, claim) else _zone_or_city_in_title)
        for claim in _beside(part, found)
    ]
    listed = [
        evolve(claim, meaning=claim.text) if read_zone(claim.text) else claim.read(_zone_or_city)
        for claim in _zone_cells(scan, found, is_spare)
    ]
    titles = [
        claim.read(_zone_or_city_in_title) for claim in (*_titles(part, found, is_spare), _name(part, found))
    ]
    kinds = [each for each in (_surest(close)[:1], _surest(listed), _surest(titles)[:1]) if each]
    return min(kinds, key=lambda each: not each[0].is_sure, default=[])


def unit_claim(headings: Headings, scan: Scan, found: Found, column: str, own: str) -> LabelClaim | None:
    names, part = headings.unit_names, scan.part

    def in_heading(text: str) -> str:
        # The column's own name is a habit, and says nothing of the figures under it.
        return names.claimed(headings.without_name(text, column), own)

    def in_note(text: str) -> str:
        return names.claimed(text, own) if names.among(text, is_prose=True) else ""

    def in_title(text: str) -> str:
        named = [unit for unit in names.among(text, is_prose=True) if names.is_multiple(unit, own)]
        return own if any(names.agrees(unit, own) for unit in named) else scaled(next(iter(named), ""), text)

    close = _surest([claim.read(in_heading, in_note) for claim in _beside(part, found)])
    if close and close[0].is_sure:
        return close[0]
    is_only, is_spare = headings.number_columns() == [column], _spare_columns(headings, part, found, _FIGURE)
    listed = {
        unit: evolve(claim, meaning=unit)
        for claim in _unit_cells(headings, scan, found, is_spare)
        if (unit := names.claimed(claim.text, own))
        and (names.whole(claim.text) or names.is_understood(claim.text, unit, ()))
        and (names.is_multiple(unit, own) or (is_only and claim.is_sure))
    }
    if len(sure := [claim for claim in listed.values() if claim.is_sure]) > 1:
        several = capped([claim.meaning for claim in sure], 5)
        message = f"the rows of {part.name} are in different units: {', '.join(several)}"
        hint = "give the rows in each unit a file of their own, and leave out any that are not " + column
        raise refusal(message, *(claim.place for claim in sure[:2]), hint=hint)
    titled = [claim.read(in_title) for claim in _titles(part, found, is_spare)]
    titled = [claim for claim in titled if claim.meaning == own] or titled
    others_first = sorted(listed.values(), key=lambda claim: claim.meaning == own)
    named = [claim for claim in [_name(part, found).read(in_title)] if claim.meaning != own]
    return next(iter(_surest([*close, *others_first, *titled, *named])), None)


def unknown_time_labels(headings: Headings, scan: Scan, found: Found) -> Iterator[LabelClaim]:
    """The labels of a column of times that are not understood whole."""
    part, is_spare = scan.part, _spare_columns(headings, scan.part, found, _TIME)
    labels = [(claim, claim.text) for claim in _zone_cells(scan, found, is_spare)]
    labels += [(claim, about_times(claim.text)) for claim in _titles(part, found, is_spare)]
    for claim in _beside(part, found):
        # A heading of one word is just a name.
        is_name = re.fullmatch(r"(?!.*(?i:time))([A-Z]+|[^\W\d_][a-z]*)", claim.text)
        # A reader of files that have no headings supplies its own.
        is_label = not is_name and claim.text not in type(part).headings
        if is_label if claim.line is None else _is_in_row_of_units(headings, claim):
            labels.append((claim, claim.text))
    for claim, text in labels:
        if not read_zone(text) and (_FIGURE.fullmatch(text) or unknown_of_times(text, _own_words(headings))):
            yield evolve(claim, meaning=city_in(text))


def unknown_unit_labels(
    headings: Headings, scan: Scan, found: Found, column: str, owns: Mapping[str, str]
) -> Iterator[LabelClaim]:
    """Likewise for figures. A label of the whole table need only suit one of its columns."""
    part, is_spare = scan.part, _spare_columns(headings, scan.part, found, _FIGURE)
    # In a table of short periods, MWh/h and MWh per day are not MWh.
    plain = _own_words(headings) - units.BUILT_IN.keys()
    plain |= set() if headings.period else {*units.BUILT_IN, "year"}
    names = headings.unit_names
    is_understood = partial(names.is_understood, plain=plain)
    for claim in _beside(part, found):
        text = headings.without_name(claim.text, column)
        is_named = text == claim.text and not _is_in_row_of_units(headings, claim)
        is_title = claim.line is not None and is_named and re.search("[0-9]", text)
        if not is_title and not is_understood(text, owns[column], is_named=is_named):
            yield claim

    def suits(text: str) -> bool:
        return not _FIGURE.fullmatch(text) and any(is_understood(text, own) for own in owns.values())

    multipliers = _listed(scan, found, _headed(part, _MULTIPLIER), is_spare)
    cells = [claim for claim in multipliers if not re.fullmatch(r"1(\.0*)?", claim.text)]
    for claim in (*_unit_cells(headings, scan, found, is_spare), *cells):
        is_for_spare = not claim.is_sure and names.whole(claim.text) and is_spare(claim.position - 1)
        if not (is_for_spare or headings.column_under(part.headings[claim.position]) or suits(claim.text)):
            yield claim
    ours = [piece for own in owns.values() for piece in (own, *own.split("/"))]
    for claim in _titles(part, found, is_spare):
        named = set(names.among(unhedged(claim.text), is_prose=True)) - units.BUILT_IN.keys()
        is_foreign = named and not any(names.is_multiple(unit, own) for unit in named for own in ours)
        if claim.is_sure and (is_foreign or not suits(about_figures(claim.text))):
            yield claim


def _own_words(headings: Headings) -> set[str]:
    return set(words_in(headings.settings.table)).union(
        *map(words_in, headings.wanted.keys + headings.wanted.columns)
    )


def _is_in_row_of_units(headings: Headings, claim: LabelClaim) -> bool:
    cells = dict(claim.part.notes).get(claim.line or 0, ())
    others = [cell for at, cell in enumerate(cells) if at != claim.position]
    return 0 < claim.part.header_line < (claim.line or 0) or any(
        _UNIT_HEADING.fullmatch(folded(cell).rstrip(":")) or len(headings.unit_names.whole(cell)) > 1
        for cell in others
    )


def _zone_or_city(text: str) -> str:
    return zone_named_in(text) or city_in(text)


def _zone_or_city_in_title(text: str) -> str:
    is_zone = re.search("[/:]", text) and read_zone(text)
    return text if is_zone else zone_in_title(text) or city_in(about_times(text))


def _zone_cells(scan: Scan, found: Found, is_spare: Callable[[int], bool]) -> Iterator[LabelClaim]:
    """A mere figure under Offset may be an offset of anything."""
    for claim in _listed(scan, found, _headed(scan.part, _ZONE_HEADING, _PERHAPS_ZONES), is_spare):
        heading, is_figure = folded(scan.part.headings[claim.position]), _FIGURE.fullmatch(claim.text)
        is_zone = not is_figure and not re.search("[0-9]{4}-", claim.text) and zone_named_in(claim.text)
        if _ZONE_HEADING.fullmatch(heading) or (is_zone and heading in ("offset", "zone")):
            yield claim
        elif claim.position not in found.positions and (is_zone or re.search("(utc|gmt)offset", heading)):
            yield evolve(claim, is_sure=False)


def _unit_cells(
    headings: Headings, scan: Scan, found: Found, is_spare: Callable[[int], bool]
) -> Iterator[LabelClaim]:
    for claim in _listed(scan, found, _headed(scan.part, _UNIT_HEADING, _PERHAPS_UNITS), is_spare):
        heading = scan.part.headings[claim.position]
        if _UNIT_HEADING.fullmatch(folded(heading)):
            yield claim
        elif claim.is_sure and ("uom" in folded(heading) or headings.unit_names.among(claim.text)):
            yield evolve(claim, is_sure=False)


def _name(part: TablePart, found: Found) -> LabelClaim:
    """A file or sheet may keep its name after its figures have been converted."""
    return LabelClaim(re.split(r"[/\\]", part.name)[-1], part, None, found.positions[0], is_sure=False)


def _surest(claims: list[LabelClaim]) -> list[LabelClaim]:
    return sorted((claim for claim in claims if claim.meaning), key=lambda claim: not claim.is_sure)


def _headed(part: TablePart, *patterns: re.Pattern[str]) -> list[int]:
    headings = enumerate(map(folded, part.headings))
    return [at for at, heading in headings if any(each.fullmatch(heading) for each in patterns)]


def _spare_columns(
    headings: Headings, part: TablePart, found: Found, cell: re.Pattern[str]
) -> Callable[[int], bool]:
    """Tells a column that is not read and has such cells, so that a label could be about it."""
    sample: list[list[str]] = []

    def is_spare(at: int) -> bool:
        if not 0 <= at < len(part.headings) or at in found.positions or not part.headings[at]:
            return False
        if headings.recognised([part.headings[at]]) or at in label_columns(part):
            return False
        sample[:] = sample or part.sample()
        return bool(sample[at]) and all(map(cell.fullmatch, sample[at]))

    return is_spare


def _beside(part: TablePart, found: Found) -> Iterator[LabelClaim]:
    """The column's heading, and the notes above and below it. A first cell that is alone is a title."""
    for at in found.positions:
        yield LabelClaim(part.headings[at], part, None, at)
        for line, cells in part.notes:
            if at < len(cells) and cells[at].strip() and (at or any(map(str.strip, cells[1:]))):
                yield LabelClaim(cells[at].strip(), part, line, at)


def _titles(
    part: TablePart, found: Found | None = None, is_spare: Callable[[int], bool] = lambda at: False
) -> Iterator[LabelClaim]:
    """What stands over a spare column is about that, though it may run on to the columns after it."""
    for line, cells in part.notes:
        filled = [at for at, cell in enumerate(cells) if cell.strip()]
        spare = [at for at in filled if at and not cells[0].strip() and is_spare(at)]
        if rest := [at for at in filled if at not in spare]:
            yield LabelClaim(
                " ".join(dict.fromkeys(cells[at].strip() for at in rest))[:300], part, line, rest[0]
            )
        for at in spare:
            if found and at < found.positions[0]:
                yield LabelClaim(cells[at].strip(), part, line, at, is_sure=False)


def _listed(
    scan: Scan, found: Found, columns: list[int], is_spare: Callable[[int], bool]
) -> Iterator[LabelClaim]:
    """The texts in these columns. Of very many, some will show that they are no labels."""
    for at in filter(scan.words.__contains__, columns):
        is_sure = not {at - 1, at + 1}.isdisjoint(found.positions) or not is_spare(at - 1)
        for text in sorted(set(scan.words[at].texts) - {""})[:50]:
            if (rows := scan.words[at].holds(text)).any():
                yield LabelClaim(text, scan.part, scan.line(int(rows.argmax())), at, is_sure=is_sure)
