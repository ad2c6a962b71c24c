"""Errors and warnings that say where, why and what to do."""

from collections.abc import Iterable, Sequence
from typing import TypedDict, Unpack

from attrs import evolve, field, frozen

_WIDEST_QUOTE = 160


@frozen
class Place:
    """A part of one line of a file. Lines and columns count from 1; 0 means not known."""

    file: str
    line: int = 0
    column: int = 0
    text: str = ""
    width: int = 0
    label: str = ""

    def __str__(self) -> str:
        return ":".join([self.file, *(str(number) for number in (self.line, self.column) if number)])


@frozen
class Diagnostic:
    """One error or warning.

    Attributes:
        code: Its kind, such as `rows-out-of-force`. Unlike the wording, this never changes.
        table: The table of facts that it is about, if any.
        clause: The provision that it is about, if any.
        amendments: Those that it involves, the one at fault first.
        names: The amounts, columns or members that it is about.
        when: The dates that it is about, if it is not about all of them.
        acknowledged_by: The file, amendment or option that says it is meant, or "" if none does.
        reason: The reason that was given there.
    """

    message: str
    places: tuple[Place, ...] = ()
    context: str = ""
    details: tuple[str, ...] = ()
    hint: str = ""
    severity: str = "error"
    code: str = field(default="refused", kw_only=True)
    table: str = field(default="", kw_only=True)
    clause: str = field(default="", kw_only=True)
    amendments: tuple[str, ...] = field(default=(), kw_only=True)
    names: tuple[str, ...] = field(default=(), kw_only=True)
    when: str = field(default="", kw_only=True)
    acknowledged_by: str = field(default="", kw_only=True)
    reason: str = field(default="", kw_only=True)

    def __str__(self) -> str:
        return f"{self.severity}: {self.text}"

    @property
    def kind(self) -> str:
        """The code in words, such as `stale base`."""
        return self.code.replace("-", " ")

    @property
    def text(self) -> str:
        """The message with its places, details and hint, as a result's `warnings` hold it."""
        lines = [self.message]
        by_line: dict[tuple[str, int], list[Place]] = {}
        for place in self.places:
            by_line.setdefault((place.file, place.line), []).append(place)
        if self.context and not by_line:
            lines.append(f"  {self.context}")
        for position, places in enumerate(by_line.values()):
            lines.append(f"  {places[0]}  {'' if position else self.context}".rstrip())
            lines += _underlined(places)
        lines += [f"  {detail}" for detail in self.details]
        if self.hint:
            lines.append(f"  hint: {self.hint}")
        return "\n".join(lines)


class WemrulesError(Exception):
    """Bad rules, facts or options. `diagnostics` holds every fault that was found."""

    def __init__(self, *diagnostics: Diagnostic) -> None:
        self.diagnostics = tuple(dict.fromkeys(diagnostics))
        super().__init__(*self.diagnostics)

    def __str__(self) -> str:
        return "\n\n".join(map(str, self.diagnostics))


class Topic(TypedDict, total=False):
    """The fields of a diagnostic that say what it is about."""

    table: str
    clause: str
    amendments: tuple[str, ...]
    names: tuple[str, ...]
    when: str


def refusal(message: str, *places: Place, hint: str = "", details: Iterable[str] = ()) -> WemrulesError:
    return WemrulesError(Diagnostic(message, places, hint=hint, details=tuple(details)))


def warning(
    message: str,
    *places: Place,
    code: str,
    hint: str = "",
    details: Iterable[str] = (),
    **about: Unpack[Topic],
) -> Diagnostic:
    return Diagnostic(message, places, "", tuple(details), hint, "warning", code=code, **about)


def prefixed(label: str, found: Diagnostic) -> Diagnostic:
    """Says which side, amount or option it is about, as in `before: ...`."""
    return evolve(found, message=f"{label}: {found.message}")


def did_you_mean(word: str, choices: Iterable[str]) -> str:
    """A hint that names the nearest choice, or nothing if none is near."""
    from difflib import get_close_matches

    by_folded = {choice.casefold(): choice for choice in choices}
    nearest = get_close_matches(word[:200].casefold(), by_folded, n=1)
    return f"did you mean {by_folded[nearest[0]]}?" if nearest else ""


def choose_from(word: str, choices: Iterable[str]) -> str:
    """A hint that names the nearest choice, or failing that lists them."""
    listed = list(choices)
    return did_you_mean(word, listed) or (f"choose from {', '.join(capped(listed, 12))}" if listed else "")


def capped(items: Sequence[str], most: int) -> list[str]:
    return list(items) if len(items) <= most else [*items[:most], f"and {len(items) - most:,} more"]


def in_words(items: Sequence[str], last: str = "and") -> str:
    return f" {last} ".join(filter(None, [", ".join(items[:-1]), *items[-1:]]))


def counted(number: int, noun: str) -> str:
    if number == 1:
        return f"1 {noun}"
    return (
        f"{number:,} {noun[:-1]}ies" if noun[-1] == "y" and noun[-2] not in "aeo" else f"{number:,} {noun}s"
    )


def _underlined(places: list[Place]) -> list[str]:
    text = places[0].text.rstrip().replace("\t", " ")
    if not text:
        return []
    first = min(place.column for place in places) - 1
    skip = len(text) - len(text.lstrip())
    if len(text) - skip > _WIDEST_QUOTE:
        skip = max(skip, first - _WIDEST_QUOTE // 2)
    marks = ""
    for place in sorted(places, key=lambda place: place.column):
        if place.width:
            width = min(place.width, _WIDEST_QUOTE)
            mark = f" {place.label} ".center(width, "─") if place.label else "─" * width
            if len(mark) > width or (place.label and mark[0] == " "):
                mark = f"{'─' * width} {place.label}" if place is places[-1] else place.label
            marks = marks.ljust(place.column - 1 - skip) + mark + " "
    return [f"    {line}".rstrip() for line in (text[skip : skip + _WIDEST_QUOTE], marks) if line]
