"""Matches a file's headings to a table's declared columns."""

import re
from collections.abc import Iterator, Sequence
from difflib import get_close_matches

from attrs import field, frozen

from ...language.diagnostics import Diagnostic, choose_from, refusal
from ...language.schema import Schema
from ..base.parts import TablePart, folded
from ..base.sources_file import SourcesFile
from .layouts import Layout, Recipe, read_recipe

_WITH_UNIT = re.compile(r"(.+?)\s*[(\[]([^()\[\]]+)[)\]]")
_OTHER_WORDS = {
    "from": ("start", "starts", "begin", "begins", "effective", "since", "commences", "commencement"),
    "to": ("end", "ends", "until", "expiry", "expires", "through"),
}


@frozen
class Wanted:
    """What to look for in a table's files. `seconds` is the length of the period that keys it, if any."""

    keys: tuple[str, ...] = ()
    columns: tuple[str, ...] = field(default=(), eq=False)
    layouts: tuple[Layout, ...] = ()
    seconds: int = 0
    schema: Schema | None = field(default=None, eq=False)


@frozen
class Found:
    """Where a part holds a column. Several cells are put into `template`."""

    positions: tuple[int, ...]
    template: str = ""


class Headings:
    def __init__(self, wanted: Wanted, settings: SourcesFile) -> None:
        self.wanted, self.settings = wanted, settings
        self.renamed = settings.mapping("columns")
        self._stated: dict[str, Recipe] = {}
        for name, node in self.renamed.items():
            if folded(name) in self._stated:
                twice = [
                    each.key_place for other, each in self.renamed.items() if folded(other) == folded(name)
                ]
                raise refusal(f"{name} is given twice", *twice)
            self._stated[folded(name)] = read_recipe(node)

    def recognised(self, row: Sequence[str]) -> list[str]:
        """The columns that the row would give if it were the header."""
        present = {folded(name) for cell in row if cell for name in (cell, _without_unit(cell))}
        return [
            column
            for column in (*self.wanted.keys, *self.wanted.columns)
            if all(folded(heading) in present for heading in self._recipe(column, present).headings)
        ]

    def has_stated_zone(self, heading: str) -> bool:
        return any(self.settings.for_column("time_zone", column) for column in self.recognised([heading]))

    def find(self, part: TablePart, column: str, unit: str | None = None) -> Found | None:
        """With a `unit`, the heading may end with that in brackets."""
        recipe = self._recipe(column, set(map(folded, part.headings)))
        positions = []
        for wanted in recipe.headings:
            found = [at for at, heading in enumerate(part.headings) if folded(heading) == folded(wanted)]
            if unit is not None and folded(column) not in self._stated and wanted == column:
                found += [at for at in self._with_units(part, column, unit) if at not in found]
            if len(found) > 1:
                places = map(part.heading_place, found)
                raise refusal(
                    f"{part.name} has {len(found)} columns headed {wanted}", *places, hint="keep one"
                )
            if not found and part.headings and folded(column) in self._stated:
                node = next(node for name, node in self.renamed.items() if folded(name) == folded(column))
                hint = choose_from(wanted, filter(None, part.headings))
                raise node.error(f"{part.name} has no column {wanted!r}", hint)
            positions += found
        return Found(tuple(positions), recipe.template) if len(positions) == len(recipe.headings) else None

    def restatement(self, part: TablePart, column: str) -> Recipe | None:
        """A layout's way to a column that the part also has under its own name."""
        present = set(map(folded, part.headings))
        is_own = folded(column) in present and folded(column) not in self._stated
        return self._published(column, present) if is_own else None

    def find_restated(self, part: TablePart, column: str) -> Found | None:
        if (recipe := self.restatement(part, column)) is None:
            return None
        headings = list(map(folded, part.headings))
        return Found(tuple(headings.index(folded(each)) for each in recipe.headings), recipe.template)

    def missing(self, part: TablePart, column: str) -> Diagnostic:
        near = [heading for heading in part.headings if is_near(heading, column, 0.6)]
        named = near[0] if near and len(part.headings) > 1 else ""
        return Diagnostic(
            f"{part.name} has no column {column}, which every row of {self.settings.table} needs",
            (part.heading_place(None),),
            hint=self.settings.hint(
                f"rename {named!r}" if named else "add it", f"columns: {{{column}: {named or 'HEADING'}}}"
            ),
        )

    def near_misses(self, part: TablePart, used: set[int], columns: Sequence[str]) -> Iterator[Diagnostic]:
        """Headings that are nearly one of these columns, whose absence would pass for a default."""
        ignored = set(map(folded, self.settings.texts("ignore")))
        for at, heading in enumerate(part.headings):
            if at in used or folded(heading) in ignored:
                continue
            if near := [column for column in columns if is_near(heading, column)]:
                column = (get_close_matches(heading.casefold(), near, 1, 0) or near)[0]
                lines = f"columns: {{{column}: {heading}}}", f"ignore: [{heading}]"
                yield Diagnostic(
                    f"the column {heading!r} is not read, so {column} would count as blank",
                    (part.heading_place(at),),
                    hint=f"did you mean {column}? " + self.settings.hint("Rename or remove it", *lines),
                )

    def _recipe(self, column: str, present: set[str]) -> Recipe:
        if folded(column) in self._stated:
            return self._stated[folded(column)]
        published = None if folded(column) in present else self._published(column, present)
        return published or Recipe((column,))

    def _published(self, column: str, present: set[str]) -> Recipe | None:
        for layout in self.wanted.layouts:
            recipes = dict(layout.recipes)
            headings = (folded(heading) for recipe in recipes.values() for heading in recipe.headings)
            if column in recipes and present.issuperset(headings):
                return recipes[column]
        return None

    def _with_units(self, part: TablePart, column: str, unit: str) -> Iterator[int]:
        ignored = set(map(folded, self.settings.texts("ignore")))
        for at, heading in enumerate(part.headings):
            found = _WITH_UNIT.fullmatch(heading) if len(heading) < 200 else None
            if found and folded(found[1]) == folded(column) and folded(heading) not in ignored:
                if found[2].replace(" ", "") != unit:
                    expected = f"is in {unit}" if unit else "has no unit"
                    lines = f"columns: {{{column}: {heading}}}", f"ignore: [{heading}]"
                    raise refusal(
                        f"the heading {heading!r} says {found[2]}, but {column} {expected}",
                        part.heading_place(at),
                        hint=self.settings.hint("convert the figures and correct the heading", *lines),
                    )
                yield at


def is_near(given: str, name: str, cutoff: float = 0.75) -> bool:
    """Whether `given` is `name` mistyped, cut short or with words added."""
    theirs, ours = (re.findall(r"[^\W_]+", text[:200].casefold()) for text in (given, name))
    if not theirs or not ours:
        return False
    return (
        set(ours) <= set(theirs)
        or (set(theirs) <= set(ours) and not {ours[0], max(ours, key=len)}.isdisjoint(theirs))
        or not set(theirs).isdisjoint(_OTHER_WORDS.get(name, ()))
        or bool(get_close_matches("".join(theirs), ["".join(ours)], 1, cutoff))
    )


def _without_unit(heading: str) -> str:
    found = _WITH_UNIT.fullmatch(heading.strip()) if len(heading) < 200 else None
    return found[1] if found else heading
