"""Holds a column to what its file says of it, in its heading, in rows of notes, or in a column beside it.

A unit, a time zone or "ending" changes the result, so none is passed over or acted on until it is stated.
The file is refused if it says so plainly. If the words may be about something else, there is a warning.
"""

import datetime as dt
import re
from collections.abc import Iterable, Mapping, Sequence
from fractions import Fraction

from ...language.diagnostics import WemrulesError, choose_from, refusal
from ...timeline.yaml_nodes import Problems
from ..base.parts import at_line, folded
from ..base.sources_file import as_written
from ..base.time_zones import RULEBOOK_CLOCK, read_zone
from ..headers.headings import Found, Headings
from ..headers.labels import city_in, unhedged
from ..headers.proposals import CLOCK, DATE, NUMBER, propose_period, written_as
from ..values.scan import Scan
from .label_claims import (
    LabelClaim,
    edge_claim,
    label_columns,
    unit_claim,
    unknown_time_labels,
    unknown_unit_labels,
    zone_claims,
)

_HAS_OFFSET = re.compile(r"^$|:[0-9.]+ ?(z|utc|gmt|(utc|gmt)?[+-][0-9:]+)$", re.IGNORECASE)
_TIMED = re.compile(r"[0-9]:[0-9]|^[0-9]{5}[.,]")
_MEANT = "acknowledge: [doubtful-label]"
Located = Sequence[tuple[Scan, Found | None]]


def heeded_columns(headings: Headings, scan: Scan) -> tuple[int, ...]:
    """Those of the label columns that hold nothing but units or time zones."""
    return tuple(
        at
        for at in label_columns(scan.part)
        if at in scan.words
        and all(
            not text or headings.unit_names.among(text) or read_zone(text) or city_in(text)
            for text in scan.words[at].texts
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
            written[column] = own, _units_written(headings, located[column], column, units)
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


def _units_written(headings: Headings, located: Located, column: str, owns: Mapping[str, str]) -> list[str]:
    """The unit that each part's figures are in. `owns` has each column's own."""
    own = owns[column]
    settings, stated = headings.settings, headings.stated_unit(column, own)
    claims = [unit_claim(headings, scan, found, column, own) if found else None for scan, found in located]
    for index, ((scan, found), claim) in enumerate(zip(located, claims, strict=True)):
        if found and stated is None and (not claim or claim.meaning == own):
            unknown = unknown_unit_labels(headings, scan, found, column, owns)
            reading = f"{column} is read as {own or 'a plain number'}"
            line = f"units: {{{column}: {as_written(own or 'number')}}}"
            _report_unknown(headings, scan, unknown, reading, line)
        elif found and stated and stated != own:
            # To state another unit settles a label that names none, but not what a label adds to one.
            unit = claim.meaning if claim and claim.is_sure else stated
            unknown = unknown_unit_labels(headings, scan, found, column, {**owns, column: unit})
            adding = (each for each in unknown if headings.unit_names.among(unhedged(each.text)))
            _report_unknown(headings, scan, adding, f"{column} is read as {unit}", _MEANT)
        if claim and not claim.is_sure:
            claims[index] = None
            if not stated and claim.meaning != own:
                lines = headings.unit_lines(column, claim.meaning, own)
                hint = settings.hint(
                    "correct the words", *headings.unit_lines(column, own, own), when="that is right"
                )
                hint = settings.hint(hint, *lines, when=f"the figures are in {claim.meaning}")
                _doubt(scan, claim, f"{column} is read as {own}", hint)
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
        if found and not found.recipe.template:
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
        if found and "number" not in found.recipe.template:
            claim = edge_claim(scan, found)
            if claim and not claim.is_sure and not settings.text("times"):
                hint = settings.hint("correct the words", "times: start", when="that is right")
                hint = settings.hint(hint, "times: end", when="it is the end")
                _doubt(scan, claim, f"each time is read as the start of its {label}", hint)
            claims.append(claim if claim and (claim.is_sure or settings.text("times") == "end") else None)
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
    settings, claims = headings.settings, list[LabelClaim | None]()
    reading, own = f"{column} is read on the rulebook's clock", f"time_zone: {{{column}: {RULEBOOK_CLOCK}}}"
    for scan, found in located:
        if found is None or any(all(map(_HAS_OFFSET.search, scan.words[at].texts)) for at in found.positions):
            continue
        said, is_doubted = list[LabelClaim | None](), False
        for claim in zone_claims(headings, scan, found):
            _hold_to_stated_zone(headings, scan, found, column, claim)
            is_other = not _has_own_offset(headings, claim.meaning, scan, found)
            if is_other and not claim.is_sure and not settings.for_column("time_zone", column):
                hint = settings.hint("correct the words", own, when="that is right")
                lines = headings.zone_lines(column, claim.meaning)
                hint = settings.hint(hint, *lines, when=f"the times are in {claim.meaning}")
                _doubt(scan, claim, reading, hint)
            is_doubted |= is_other
            said.append(claim if is_other and claim.is_sure else None)
        claims += said or [None]
        has_times = headings.is_period(column) or any(
            map(_TIMED.search, scan.words[found.positions[0]].texts)
        )
        if has_times and not is_doubted and not settings.for_column("time_zone", column):
            unknown = (
                claim
                for claim in unknown_time_labels(headings, scan, found)
                if not _has_own_offset(headings, claim.meaning, scan, found)
            )
            _report_unknown(headings, scan, unknown, reading, own)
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


def _hold_to_stated_zone(
    headings: Headings, scan: Scan, found: Found, column: str, claim: LabelClaim
) -> None:
    """To state a zone settles a label only if it names that zone and no more. `rulebook` settles any."""
    node = headings.settings.for_column("time_zone", column)
    stated, said = node and read_zone(node.text()), read_zone(claim.meaning)
    if not (node and stated and said and claim.is_sure):
        return
    reading = f"{column} is read in {node.text()}"
    days = [dt.datetime(year, month, 1) for year in _years(scan, found) or {2020} for month in (1, 7)]
    if all(stated.utcoffset(day) != said.utcoffset(day) for day in days):
        hint = headings.settings.hint("correct the words or `time_zone`", _MEANT, when="that is right")
        _doubt(scan, claim, reading, hint)
    else:
        unknown = unknown_time_labels(headings, scan, found)
        labels = (each for each in unknown if each.text == claim.text and not each.meaning)
        _report_unknown(headings, scan, labels, reading, _MEANT)


def _years(scan: Scan, found: Found) -> set[int]:
    texts = (text for at in found.positions for text in scan.words[at].texts)
    return {int(year) for text in texts for year in re.findall(r"\b(?:19|20)[0-9]{2}\b", text)}


def _has_own_offset(headings: Headings, zone: str, scan: Scan, found: Found) -> bool:
    """A place keeps the rulebook's clock in the years when it has no daylight saving."""
    return headings.is_own_clock(zone, _years(scan, found) if "/" in zone else ())


def _report_unknown(
    headings: Headings, scan: Scan, labels: Iterable[LabelClaim], reading: str, line: str
) -> None:
    """One warning for each heading, title or column. Its hint names no unit or zone that is not known."""
    for claim in labels:
        at = scan.part.first_line - 1 if claim.line is None else claim.line
        is_cell = at >= scan.part.first_line
        if not (is_cell and headings.is_ignored(scan.part.headings[claim.position])):
            cause = f"says {claim.text!r}, which is not understood, so {reading}"
            hint = headings.settings.hint(
                "name the unit or time zone plainly, or convert the column", line, when="that is right"
            )
            doubt = at_line(at, cause, hint, claim.position, "doubtful-label")
            scan.doubts.setdefault(f"{claim.position} {'' if is_cell else at}", doubt)


def _doubt(scan: Scan, claim: LabelClaim, reading: str, hint: str) -> None:
    line = scan.part.first_line - 1 if claim.line is None else claim.line
    says = "comes from" if scan.part.name.endswith(claim.text) else "says"
    # Where there is no file of settings, every column has the same hint.
    cause = f"{says} {claim.text!r}, but {reading}"
    scan.doubts[reading + hint] = at_line(line, cause, hint, claim.position, "doubtful-label")
