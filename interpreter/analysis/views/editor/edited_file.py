"""A rule file or draft among the rules that it belongs to, with the unsaved text of every open file."""

import re
from collections.abc import Iterator, Mapping
from contextlib import suppress
from functools import cached_property
from pathlib import Path

from attrs import evolve

from ....language.diagnostics import Diagnostic, Place, WemrulesError
from ....language.formula import one_line
from ....timeline.loading.rule_files import load_library, rule_files
from ....timeline.loading.shipped import bundled_folder
from ....timeline.model import Amendment, Library
from ....timeline.resolving.drafts import Draft, with_drafts
from ....timeline.resolving.timeline import Timeline
from ....timeline.selection import Rules, timeline_of
from ....timeline.yaml_nodes import read_document
from ...checking.check import check
from ..completions import Completion, completions, versions_of
from .mentions import NAME, Mention, is_in_formula, lines_of, located, mentions_in, readable_part

_PARTS = "rulebook", "amendments"


class EditedFile:
    """It is made afresh for each question. Paths are absolute; lines and columns count characters from 1.

    Args:
        texts: The text of each open file, this one among them.
        rulebook: What a draft amends. By default, the nearest rulebook above it, or else the bundled one.
    """

    def __init__(self, path: Path, texts: Mapping[Path, str], rulebook: Path | None = None) -> None:
        self.path, self._texts, self._lines = path, texts, dict[Path, list[str]]()
        above = next((up for up in path.parents if rule_files(up, "rulebook", texts)), None)
        is_rule_file = above is not None and path in self._files_of(above)
        self.root = (above if is_rule_file else rulebook or above) or bundled_folder()
        keys = set(re.findall(r"(?m)^\ufeff?(\w+):", texts[path]))
        self.is_draft = not is_rule_file and ("provisions" in keys or keys >= {"format", "id"})
        self.is_rules = is_rule_file or self.is_draft

    def lines(self, path: Path) -> list[str]:
        if path not in self._lines:
            self._lines[path] = lines_of(self._text(path))
        return self._lines[path]

    def messages(self) -> list[Diagnostic]:
        """What `check` finds, less what is acknowledged. Each is to be shown at its first place.

        A draft is given only its own. A rule file is given those of the whole rulebook.
        """
        try:
            rules = self._rules(self._texts, with_draft=self.is_draft)
            found = [*check(rules=rules).diagnostics, *timeline_of(rules).unmade_drafts()]
        except WemrulesError as error:
            top = Place(str(self.path), 1) if self.is_draft else None
            return [self._shown(each, top) for each in error.diagnostics]
        found = [each for each in found if not each.acknowledged_by]
        if not self.is_draft:
            return [self._shown(each, None) for each in found]
        library = timeline_of(rules).library
        draft = library.amendments[-1]
        return [
            self._shown(each, _cause(each, draft, library))
            for each in found
            if draft.id in each.amendments or any(at.file == draft.place.file for at in each.places)
        ]

    def completions(self, line: int, column: int) -> list[Completion]:
        """Every name that a formula can use, if this is in one."""
        if not is_in_formula(self.lines(self.path), line, column):
            return []
        return list(self._names.values())

    def name_at(self, line: int, column: int) -> str:
        """The name that is used or defined here, or "". A word in a summary or a comment is none."""
        lines, text = self.lines(self.path), self._texts[self.path]
        word = next((w for w in NAME.finditer(lines[line - 1]) if w.start() < column <= w.end() + 1), None)
        if word is None:
            return ""
        if any((at.line, at.column) == (line, word.start() + 1) for at in self._places(self.path, word[0])):
            return word[0]
        is_unread = not lines_of(readable_part(text))[line - 1]
        return word[0] if is_unread and is_in_formula(lines, line, column) else ""

    def described(self, name: str) -> tuple[Completion, list[str]] | None:
        """A name's unit and meaning, and a line for each version of it."""
        if name not in self._names:
            return None
        rules, _ = self._readable
        # The register of amendments is read only now, and may be the file that is half written.
        with suppress(WemrulesError):
            return self._names[name], versions_of(name, rules) if rules else []
        return self._names[name], []

    def places(self, name: str, *, defining: bool) -> list[Place]:
        """Where a name is defined, or else where it is used: in the base, each amendment and the draft."""
        return [at for path in self._files for at in self._places(path, name, defining)]

    def _places(self, path: Path, name: str, defining: bool | None = None) -> Iterator[Place]:
        for each in self._mentions(path):
            if each.name == name and defining in (None, each.defines):
                yield self._located(each.place)

    def _mentions(self, path: Path) -> list[Mention]:
        return mentions_in(str(path), "\n".join(self.lines(path)))

    @cached_property
    def _names(self) -> dict[str, Completion]:
        """Those of the latest rules. One that is repealed or half typed is known by its first line."""
        rules, latest = self._readable
        found = {each.name: each for each in latest}
        for each in (each for path in self._files[::-1] for each in self._mentions(path)[::-1]):
            is_usable = each.section not in ("expects", "readings") and NAME.fullmatch(each.name)
            if each.defines and is_usable and each.name not in found:
                found[each.name] = _as_written(each, rules)
        return found

    @cached_property
    def _readable(self) -> tuple[Rules | None, list[Completion]]:
        """The rules and their names as typed or, while those cannot be read, as saved and with no draft."""
        for texts, with_draft in ((self._texts, self.is_draft), ({}, False)):
            with suppress(WemrulesError):
                rules = self._rules(texts, with_draft=with_draft)
                return rules, completions(rules)
        return None, []

    def _rules(self, texts: Mapping[Path, str], *, with_draft: bool) -> Rules:
        library = load_library(None if self.root == bundled_folder() else self.root, texts)
        if with_draft:
            library = with_drafts(library, Draft(texts[self.path], str(self.path)))
        return Rules._of(Timeline(library, library.amendments))

    @cached_property
    def _files(self) -> list[Path]:
        return self._files_of(self.root) + ([self.path] if self.is_draft else [])

    def _files_of(self, root: Path) -> list[Path]:
        return [path for part in _PARTS for path in rule_files(root, part, self._texts)]

    def _text(self, path: Path) -> str:
        with suppress(WemrulesError):
            return self._texts[path] if path in self._texts else read_document(path, path.name).text
        return ""

    def _located(self, place: Place) -> Place:
        """With its file's whole path."""
        path = self.root / place.file
        return evolve(located(place, self.lines(path)), file=str(path))

    def _shown(self, found: Diagnostic, otherwise: Place | None) -> Diagnostic:
        """If it is to be shown in this file and has no place here, it goes at `otherwise`."""
        places = [self._located(each) for each in found.places]
        own = [each for each in places if each.file == str(self.path)]
        if otherwise or not places:
            first = own[0] if own else otherwise or Place(str(self.path), 1)
            places = [first, *(each for each in places if each is not first)]
        return evolve(found, places=tuple(places))


def _cause(found: Diagnostic, draft: Amendment, library: Library) -> Place:
    """The draft's change to the clause that a finding is in or that defines its names, or else its id."""
    defining = (v.clause for v in library.versions if any(each.name in found.names for each in v.formulas))
    clauses = [found.clause, *defining]
    return next((v.place for clause in clauses for v in draft.versions if v.acts_on(clause)), draft.place)


def _as_written(mention: Mention, rules: Rules | None) -> Completion:
    text = one_line(mention.formula.text) if mention.formula else ""
    head = re.match(r"\w+\s*(?:\(([^)]*)\))?\s*:\s*([^\s=]+)", text)
    takes = ", ".join(re.findall(r":\s*([^\s,]+)", head[1] or "")) if head else ""
    unit = head[2] if head else "a unit" if mention.section == "units" else ""
    meaning, book = mention.summary, rules and timeline_of(rules).latest
    if book and mention.name not in book.names() and (why := book.why_absent(mention.name)):
        meaning += f" It is not in the latest rules: {why}."
    return Completion(mention.name, takes, unit, meaning.strip(), "")
