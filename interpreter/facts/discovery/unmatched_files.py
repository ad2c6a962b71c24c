"""Files and sheets that are not read, but may have been meant as a table."""

import os
from collections.abc import Iterator, Sequence

from ...language.diagnostics import Diagnostic, WemrulesError, choose_from, warning
from ..base.parts import folded, names_table
from ..base.sources_file import SourcesFile
from ..headers.headings import Headings, Wanted, is_near
from ..readers.detect import WORKBOOKS
from ..readers.unpacking import File
from .catalogue import Catalogue, Offer


class UnmatchedFiles:
    def __init__(
        self, catalogue: Catalogue, known: Sequence[str], downloads: Sequence[tuple[Offer, File]]
    ) -> None:
        """`downloads` are read for their headings, whatever they are called."""
        self._catalogue, self._known = catalogue, known
        pointed = {os.path.realpath(each) for path in catalogue.pointed_at() for each in (path, path.parent)}
        recognised, read = dict(downloads), {file.path for _, file in downloads}
        self._unread_members = [
            file.name
            for offer in recognised
            for file in catalogue.plain_files(offer)
            if file.path not in read and not self._is_known(offer.name)
        ]
        sheets = {folded(item.text()) for item in catalogue.stated_items("sheet")}
        self._unpointed = [
            offer
            for offer in catalogue.offers
            if offer not in recognised
            if (
                os.path.realpath(offer.path) not in pointed
                if offer.path
                else folded(offer.name) not in sheets
            )
        ]
        self._unread = [o for o in self._unpointed if not (o.parts and self._is_known(o.name))]
        self._has_only_workbooks = (
            len(self._unread) == len(catalogue.offers)
            and not catalogue.stated
            and all(offer.path and offer.path.suffix.lower() in WORKBOOKS for offer in catalogue.offers)
        )
        self._unknown = [name for name in catalogue.stated if not self._is_known(name)]

    def unread(self) -> list[str]:
        """Every file, folder and sheet that no table is read from."""
        replaced = [
            offer
            for offer in self._unpointed
            if offer.path and offer not in self._unread
            if any(
                names_table(offer.name, table) and "files" in self._catalogue.settings(table).fields
                for table in self._known
            )
        ]
        return [offer.label for offer in (*self._unread, *replaced)] + self._unread_members

    def unknown_names(self) -> list[Diagnostic]:
        """They may be tables that only a draft declares."""
        return [
            warning(
                f"{name} is not a table of this rulebook, so it is not read",
                code="unknown-table",
                hint=choose_from(name, self._known),
            )
            for name in sorted(self._unknown)
        ]

    def instead_of(self, table: str, wanted: Wanted, *, is_optional: bool) -> Iterator[Diagnostic]:
        """For an absent table. An optional one would count as empty, so a likely slip is an error."""
        settings = self._catalogue.settings(table)
        if settings.flag("absent"):
            return
        for name in self._unknown:
            if is_optional and self._is_meant(name, table):
                message = f"{name} is not a table of this rulebook, so {table} would count as empty"
                yield Diagnostic(message, hint=f"did you mean {table}?")
        for offer in self._unread:
            if offer.path and self._has_only_workbooks and self._holds(offer, table, wanted):
                message = f"the sheets of {offer.label} are not read, as it is in a folder"
                yield Diagnostic(message, hint=f"give the workbook itself as the facts: {offer.path}")
            elif offer.name not in self._unknown and (
                self._is_meant(offer.name, table) or self._holds(offer, table, wanted)
            ):
                hint = settings.hint("Rename it", *filter(None, (offer.pointer, "absent: yes")))
                hint = f"did you mean {table}? {hint}"
                if is_optional:
                    yield Diagnostic(f"{offer.label} is not read, so {table} would count as empty", hint=hint)
                else:
                    yield warning(
                        f"{offer.label} is not read, so {table} is absent", code="unread-file", hint=hint
                    )

    def beside(self, table: str, wanted: Wanted) -> Iterator[Diagnostic]:
        """For a table that is there: what looks like more of it."""
        settings = self._catalogue.settings(table)
        is_elsewhere = "files" in settings.fields
        for offer in self._unpointed if is_elsewhere else self._unread:
            is_own = names_table(offer.name, table)
            # A worksheet speaks for itself of other sheets like it.
            is_sheet = offer.path is None and self._catalogue.book
            is_stray = not (is_elsewhere or is_sheet or offer.name in self._unknown)
            if offer.parts and (is_own or (offer in self._unread and self._is_meant(offer.name, table))):
                hint = f"to read several files as {table}, list them all under `files:` in {settings.file}"
                yield warning(
                    f"{offer.label} is not read", code="unread-file", hint=hint if offer.path else ""
                )
            elif is_stray and offer.parts and self._holds(offer, table, wanted):
                hint = f"list the files that are {table} under `files:` in {settings.file}, or move it away"
                if not offer.path:
                    hint = f"if its rows count, move them to {table}; if not, remove it"
                message = f"{offer.label} is not read, though it has the headings of {table}"
                yield warning(message, code="unread-file", hint=hint)

    def _is_known(self, name: str) -> bool:
        return any(names_table(name, table) for table in self._known)

    def _is_meant(self, name: str, table: str) -> bool:
        """Of the tables that it is near, it is taken for the one with most of its letters."""
        if not is_near(name, table):
            return False
        from difflib import SequenceMatcher

        near = [each for each in self._known if is_near(name, each)]
        return table == max(near, key=lambda each: SequenceMatcher(None, folded(name), folded(each)).ratio())

    def _holds(self, offer: Offer, table: str, wanted: Wanted) -> bool:
        """Whether it has a sheet named after the table, or is mostly made of the table's columns."""
        try:
            if offer.path and offer.path.suffix.lower() in WORKBOOKS:
                book = self._catalogue.containers.workbook(File(offer.path, offer.label))
                return any(names_table(sheet, table) for sheet in book.sheets)
            headings = Headings(wanted, SourcesFile(table))
            for part in offer.parts(headings) if offer.parts and offer.is_cheap else ():
                found = set(headings.recognised(part.headings))
                if found > set(wanted.keys) and 2 * len(found) > sum(map(bool, part.headings)):
                    return bool(found - {*wanted.keys, "from", "to"})
        except WemrulesError:
            pass
        return False
