"""Holds a column to what its file says of it, in its heading, in rows of notes, or in a column beside it.

A unit, a time zone or "ending" changes the result, so none is passed over or acted on until it is stated.
"""

import re
from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction

from attrs import frozen

from ...language.diagnostics import Place, WemrulesError, capped, choose_from, refusal
from ...timeline.yaml_nodes import Problems
from ..base.parts import TablePart, folded
from ..base.time_zones import read_zone, zone_named_in
from ..headers.headings import Found, Headings
from ..headers.labels import edge_named, title_says_end, zone_in_title
from ..headers.proposals import CLOCK, DATE, NUMBER, propose_period, written_as
from ..values.scan import Scan

_UNIT_HEADINGS = {"uom", "unit", "units", "unitofmeasure", "unitsofmeasure", "unitofmeasurement"}
_ZONE_HEADINGS = {"timezone", "tz", "utcoffset"}
_HAS_OFFSET = re.compile(r"^$|:[0-9.]+ ?(z|utc|gmt|(utc|gmt)?[+-][0-9:]+)$", re.IGNORECASE)
Located = Sequence[tuple[Scan, Found | None]]


@frozen
class _Claim:
    """What a file says, in the words `text`. Its place is found only if it is shown."""

    meaning: str
    text: str
    part: TablePart
    line: int | None
    position: int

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


def label_columns(part: TablePart) -> list[int]:
    """The columns that may give each row's unit or time zone."""
    return [
        at for at, heading in enumerate(part.headings) if folded(heading) in _UNIT_HEADINGS | _ZONE_HEADINGS
    ]


def heeded_columns(headings: Headings, scan: Scan) -> tuple[int, ...]:
    """Those of the label columns that hold nothing but units or time zones."""
    return tuple(
        at
        for at in label_columns(scan.part)
        if at in scan.words
        and all(
            not text or headings.unit_names.whole(text) or read_zone(text) for text in scan.words[at].texts
        )
    )


def refuse_misplaced_settings(
    headings: Headings, located: Mapping[str, Located], with_units: Sequence[str]
) -> None:
    """A setting that did nothing would leave figures unconverted. A draft may add other columns."""
    spare = set(map(folded, headings.renamed))
    for index, (scan, _) in enumerate(next(iter(located.values()), ())):
        used = {at for each in located.values() if (found := each[index][1]) for at in found.positions}
        spare |= {folded(heading) for at, heading in enumerate(scan.part.headings) if at not in used}
    spare -= set(map(folded, located))
    for setting, columns in (("units", with_units), ("time_zone", headings.time_columns() or list(located))):
        node = headings.settings.fields.get(setting)
        for name, each in node.content.items() if node and isinstance(node.content, dict) else ():
            if folded(name) not in {*map(folded, columns), *spare}:
                message = f"{headings.settings.table} has no column called {name} that takes `{setting}`"
                raise refusal(message, each.key_place, hint=choose_from(name, columns))


def heed_labels(
    headings: Headings, located: Mapping[str, Located], units: Mapping[str, str]
) -> dict[str, tuple[str, list[str]]]:
    """Each column of numbers' own unit, and the unit that each part gives it in."""
    problems, written = Problems(), {}
    for column, own in units.items():
        with problems:
            written[column] = own, _units_written(headings, located[column], column, own)
    for column in headings.time_columns():
        with problems:
            _require_stated_zone(headings, located.get(column, ()), column)
    if headings.period:
        column, period = headings.period
        with problems:
            _require_whole_times(headings, located.get(column, ()))
            _require_stated_ends(headings, located.get(column, ()), column, period.label)
    problems.raise_any()
    return written


def _units_written(headings: Headings, located: Located, column: str, own: str) -> list[str]:
    """The unit that each part's figures are in. `own` is the column's."""
    settings, stated = headings.settings, headings.stated_unit(column, own)
    claims = [_unit_claim(headings, scan, found, column, own) if found else None for scan, found in located]
    present = [claim for claim, (_, found) in zip(claims, located, strict=True) if found]
    others = [claim for claim in present if claim and claim.meaning != own]
    if stated == own or not (stated or others):
        return [own] * len(located)
    if others and None in present:
        silent = next(
            scan for claim, (scan, found) in zip(claims, located, strict=True) if found and not claim
        )
        first = others[0]
        message = f"{first.part.name} gives {column} in {first.meaning}, but {silent.part.name} names no unit"
        raise refusal(
            message, others[0].place, hint="name the unit in each file, in brackets after the heading"
        )
    for claim in others:
        if not stated or headings.unit_factor(claim.meaning, own) is None:
            expected = f"is in {own}" if own else "has no unit"
            lines = headings.unit_lines(column, claim.meaning, own)
            hint = settings.hint("convert the figures, and correct the unit that is named", *lines)
            raise refusal(
                f"{claim.speaker} says {claim.meaning}, but {column} {expected}", claim.place, hint=hint
            )
    said = [claim for claim in present if claim]
    if said and all(claim.meaning != stated for claim in said):
        message = f"{said[0].speaker} says {said[0].meaning}, but `units` says that {column} is in {stated}"
        raise refusal(message, said[0].place, hint="correct whichever is wrong")
    return [claim.meaning if claim else stated or own for claim in claims]


def conversion(headings: Headings, unit: str, own: str) -> Fraction:
    return Fraction(1) if unit == own else headings.unit_factor(unit, own) or Fraction(1)


def _require_whole_times(headings: Headings, located: Located) -> None:
    """A short period's column may hold only a piece of each: its date, its time of day or its number."""
    for scan, found in located:
        if found and not found.template:
            at = found.positions[0]
            if kind := {DATE: "dates", CLOCK: "times of day", NUMBER: "numbers"}.get(
                written_as(scan.words[at].texts)
            ):
                problem = f"the column {scan.part.headings[at]!r} of {scan.part.name} holds only {kind}"
                if proposal := propose_period(headings, scan.part, problem, at):
                    raise WemrulesError(proposal)


def _require_stated_ends(headings: Headings, located: Located, column: str, label: str) -> None:
    settings, claims = headings.settings, []
    for scan, found in located:
        # An interval's number is the same, whichever end it is named by.
        if found and "number" not in found.template:
            close = (_Claim(edge_named(each[0]), *each) for each in _beside(scan.part, found))
            titles = (_Claim("end" * title_says_end(each[0]), *each) for each in _titles(scan.part))
            claims.append(next((claim for claim in (*close, *titles) if claim.meaning), None))
    ending = [claim for claim in claims if claim and claim.meaning == "end"]
    stated = settings.text("times")
    says = f"{ending[0].speaker} says that each time ends its {label}" if ending else ""
    if ending and stated != "start" and len(ending) < len(claims):
        message = f"{says}, but not every file of {settings.table} does"
        raise refusal(message, ending[0].place, hint="give the times in the same way in every file")
    if ending and not stated:
        message = f"{says}, but {column} is the time at which it starts"
        raise refusal(
            message, ending[0].place, hint=settings.hint(f"give the start of each {label}", "times: end")
        )
    for claim in claims if stated == "end" else ():
        if claim and claim.meaning == "start":
            message = f"{claim.speaker} says that each time starts its {label}, but `times` says `end`"
            raise refusal(message, claim.place, hint="correct whichever is wrong")


def _require_stated_zone(headings: Headings, located: Located, column: str) -> None:
    settings, claims = headings.settings, list[_Claim | None]()
    for scan, found in located:
        if found is None or any(all(map(_HAS_OFFSET.search, scan.words[at].texts)) for at in found.positions):
            continue
        close = [_Claim(zone_named_in(each[0]), *each) for each in _beside(scan.part, found)]
        listed = [_Claim(each[0] * bool(read_zone(each[0])), *each) for each in _listed(scan, _ZONE_HEADINGS)]
        titles = [_Claim(zone_in_title(each[0]), *each) for each in _titles(scan.part)]
        said = (
            [c for c in close if c.meaning][:1]
            or [c for c in listed if c.meaning]
            or [c for c in titles if c.meaning][:1]
        )
        claims += [None if headings.is_own_clock(claim.meaning) else claim for claim in said] or [None]
    if not (first := next(filter(None, claims), None)):
        return
    zones = {(read_zone(claim.meaning) or claim.meaning) if claim else None for claim in claims}
    if len(zones) > 1:
        message = f"some of {column} is in {first.meaning}, and some is not"
        raise refusal(
            message, first.place, hint="use one time zone throughout, or end each time with its offset"
        )
    if not settings.for_column("time_zone", column):
        message = f"{first.speaker} says that {column} is in {first.meaning}, and not on the rulebook's clock"
        lines = headings.zone_lines(column, first.meaning)
        raise refusal(
            message, first.place, hint=settings.hint("end each time with its offset, as in 14:30Z", *lines)
        )


def _unit_claim(headings: Headings, scan: Scan, found: Found, column: str, own: str) -> _Claim | None:
    names, part = headings.unit_names, scan.part
    for each in _beside(part, found):
        # The column's own name is a habit, and says nothing of the figures under it.
        text = headings.without_name(each[0], column) if each[2] is None else each[0]
        if unit := names.claimed(text, own):
            return _Claim(unit, *each)
    is_only = headings.number_columns() == [column]
    listed = {
        unit: _Claim(unit, *each)
        for each in _listed(scan, _UNIT_HEADINGS)
        if (unit := names.claimed(names.whole(each[0]), own)) and (is_only or names.is_multiple(unit, own))
    }
    if len(listed) > 1:
        message = f"the rows of {part.name} are in different units: {', '.join(capped(list(listed), 5))}"
        hint = "give the rows in each unit a file of their own, and leave out any that are not " + column
        raise refusal(message, *(claim.place for claim in list(listed.values())[:2]), hint=hint)
    titled = [
        _Claim(own if names.agrees(unit, own) else unit, *each)
        for each in _titles(part)
        for unit in names.among(each[0], is_prose=True)
        if names.is_multiple(unit, own)
    ]
    is_settled = any(claim.meaning == own for claim in titled)
    return next(
        iter([*listed.values(), *(claim for claim in titled if claim.meaning == own or not is_settled)]), None
    )


def _beside(part: TablePart, found: Found) -> Iterator[tuple[str, TablePart, int | None, int]]:
    """The column's heading, and the notes above and below it. A first cell that is alone is a title."""
    for at in found.positions:
        yield part.headings[at], part, None, at
        for line, cells in part.notes:
            if at < len(cells) and cells[at].strip() and (at or any(map(str.strip, cells[1:]))):
                yield cells[at].strip(), part, line, at


def _titles(part: TablePart) -> Iterator[tuple[str, TablePart, int | None, int]]:
    for line, cells in part.notes:
        if filled := [at for at, cell in enumerate(cells) if cell.strip()]:
            yield " ".join(dict.fromkeys(cells[at].strip() for at in filled))[:300], part, line, filled[0]


def _listed(scan: Scan, names: set[str]) -> Iterator[tuple[str, TablePart, int | None, int]]:
    """Each text in the columns under these headings, if there are few enough for them to be labels."""
    for at in label_columns(scan.part):
        if folded(scan.part.headings[at]) in names and len(texts := set(scan.words[at].texts)) < 50:
            for text in sorted(texts - {""}):
                if (rows := scan.words[at].holds(text)).any():
                    yield text, scan.part, scan.line(int(rows.argmax())), at
