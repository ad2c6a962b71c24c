"""The Language Server Protocol, on standard input and output. `EditedFile` has all the answers."""

import asyncio
import re
import sys
from contextlib import redirect_stdout
from pathlib import Path

from lsprotocol import types as lsp
from pygls.lsp.server import LanguageServer
from pygls.uris import to_fs_path

from .. import __version__
from ..analysis.views.completions import Completion
from ..analysis.views.editor.edited_file import EditedFile
from ..language.diagnostics import Diagnostic, Place

_SECONDS_OF_QUIET = 0.3
_AtCursor = lsp.CompletionParams | lsp.HoverParams | lsp.DefinitionParams | lsp.ReferenceParams


class RulesServer(LanguageServer):
    def __init__(self, rulebook: Path | None) -> None:
        # pygls applies partial changes by lines that it splits at characters where editors do not.
        super().__init__("wemrules", __version__, text_document_sync_kind=lsp.TextDocumentSyncKind.Full)
        self.rulebook, self.edits, self.checking = rulebook, 0, asyncio.Lock()
        self.marked: set[str] = set()

    def uris(self) -> dict[Path, str]:
        """Each open file, spelt as the editor spells it. One that was never saved is given a path too."""
        opened = (each.uri for each in self.workspace.text_documents.values())
        return {_path(uri): uri for uri in opened}

    def edited(self, uri: str) -> EditedFile:
        texts = {path: self.workspace.get_text_document(each).source for path, each in self.uris().items()}
        return EditedFile(_path(uri), texts, self.rulebook)

    def cursor(self, asked: _AtCursor) -> tuple[EditedFile, int, int] | None:
        """The file, line and column, if the file is open and holds rules."""
        uri, at = asked.text_document.uri, asked.position
        if _path(uri) not in self.uris() or not (file := self.edited(uri)).is_rules:
            return None
        lines = file.lines(file.path)
        if at.line >= len(lines):
            return None
        within = lsp.Position(0, at.character)
        found = self.workspace.position_codec.position_from_client_units([lines[at.line] + "\n"], within)
        return file, at.line + 1, found.character + 1

    def location(self, file: EditedFile, place: Place) -> lsp.Location:
        """A place with no column is its whole line."""
        path, units = Path(place.file), self.workspace.position_codec.client_num_units
        lines = file.lines(path)
        line = min(max(place.line, 1), len(lines)) - 1
        first = max(place.column - 1, 0)
        last = first + max(place.width, 1) if place.column else len(lines[line])
        start, end = (lsp.Position(line, units(lines[line][:column])) for column in (first, last))
        return lsp.Location(self.uris().get(path) or path.as_uri(), lsp.Range(start, end))


def serve(rulebook: Path | None) -> None:
    server = RulesServer(rulebook)
    for change in (
        lsp.TEXT_DOCUMENT_DID_OPEN,
        lsp.TEXT_DOCUMENT_DID_CHANGE,
        lsp.TEXT_DOCUMENT_DID_SAVE,
        lsp.TEXT_DOCUMENT_DID_CLOSE,
        lsp.WORKSPACE_DID_CHANGE_WATCHED_FILES,
    ):
        server.feature(change)(_check)
    server.feature(lsp.TEXT_DOCUMENT_COMPLETION)(_complete)
    server.feature(lsp.TEXT_DOCUMENT_HOVER)(_hover)
    server.feature(lsp.TEXT_DOCUMENT_DEFINITION)(_definitions)
    server.feature(lsp.TEXT_DOCUMENT_REFERENCES)(_uses)
    protocol = sys.stdout.buffer
    with redirect_stdout(sys.stderr):
        server.start_io(stdout=protocol)


def _path(uri: str) -> Path:
    return Path(to_fs_path(uri) or re.sub(r"\W", "-", uri)).absolute()


async def _check(ls: RulesServer, _: object) -> None:
    """Checks every open file once the typing pauses, since an edit to one may mend or break another."""
    ls.edits = edits = ls.edits + 1
    await asyncio.sleep(_SECONDS_OF_QUIET)
    async with ls.checking:
        if ls.edits != edits:
            return
        opened = {uri: ls.edited(uri) for uri in ls.uris().values()}
        # The rule files of one rulebook are checked together.
        files = {file.path if file.is_draft else file.root: file for file in opened.values() if file.is_rules}
        found = [(file, await asyncio.to_thread(file.messages)) for file in files.values()]
    if ls.edits != edits:
        return
    by_uri: dict[str, list[lsp.Diagnostic]] = {uri: [] for uri in (*ls.marked, *opened)}
    for file, messages in found:
        for each in messages:
            first, *others = (ls.location(file, place) for place in each.places)
            by_uri.setdefault(first.uri, []).append(_diagnostic(each, first, others))
    ls.marked = {uri for uri, shown in by_uri.items() if shown}
    for uri, shown in by_uri.items():
        version = ls.workspace.get_text_document(uri).version
        ls.text_document_publish_diagnostics(lsp.PublishDiagnosticsParams(uri, shown, version))


def _diagnostic(found: Diagnostic, first: lsp.Location, others: list[lsp.Location]) -> lsp.Diagnostic:
    more = [*found.details, found.when and f"when: {found.when}", found.hint and f"hint: {found.hint}"]
    return lsp.Diagnostic(
        first.range,
        "\n".join(filter(None, [found.message, *more])),
        severity=lsp.DiagnosticSeverity[found.severity.title()],
        code=found.code,
        source="wemrules",
        related_information=[
            lsp.DiagnosticRelatedInformation(at, place.label or "also here")
            for at, place in zip(others, found.places[1:], strict=True)
        ],
    )


def _complete(ls: RulesServer, asked: lsp.CompletionParams) -> list[lsp.CompletionItem]:
    at = ls.cursor(asked)
    return [
        lsp.CompletionItem(
            each.name,
            kind=lsp.CompletionItemKind.Function if each.takes else lsp.CompletionItemKind.Value,
            detail=_signature(each),
            documentation=each.meaning,
        )
        for each in (at[0].completions(*at[1:]) if at else ())
    ]


def _hover(ls: RulesServer, asked: lsp.HoverParams) -> lsp.Hover | None:
    if not (at := ls.cursor(asked)) or not (found := at[0].described(at[0].name_at(*at[1:]))):
        return None
    own, versions = found
    parts = [_signature(own), own.meaning, "\n".join(versions) or (own.source and f"From {own.source}.")]
    # A summary is prose, in which $ and * are not Markdown.
    return lsp.Hover(lsp.MarkupContent(lsp.MarkupKind.PlainText, "\n\n".join(filter(None, parts))))


def _signature(own: Completion) -> str:
    return own.name + (own.takes and f"({own.takes})") + (own.unit and f": {own.unit}")


def _definitions(ls: RulesServer, asked: lsp.DefinitionParams) -> list[lsp.Location]:
    return _locations(ls, asked, defining=True)


def _uses(ls: RulesServer, asked: lsp.ReferenceParams) -> list[lsp.Location]:
    defined = _locations(ls, asked, defining=True) if asked.context.include_declaration else []
    return defined + _locations(ls, asked, defining=False)


def _locations(ls: RulesServer, asked: _AtCursor, *, defining: bool) -> list[lsp.Location]:
    if not (at := ls.cursor(asked)) or not (name := at[0].name_at(*at[1:])):
        return []
    return [ls.location(at[0], place) for place in at[0].places(name, defining=defining)]
