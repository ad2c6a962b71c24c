"""pygls's client drives `wemrules lsp` over its standard input and output."""

import asyncio
import sys

import pytest
from market_stall import write_stall
from support import ROOT, amendment_yaml

client_module = pytest.importorskip("pygls.lsp.client", reason="the lsp extra is not installed")
lsp = pytest.importorskip("lsprotocol.types")
pytestmark = pytest.mark.slow


class Editor(client_module.LanguageClient):
    def __init__(self):
        super().__init__("test", "1")
        self.published, self.trouble, self.texts, self.edits = asyncio.Queue(), [], {}, 0
        self.feature(lsp.TEXT_DOCUMENT_PUBLISH_DIAGNOSTICS)(lambda sent: self.published.put_nowait(sent))
        self.feature(lsp.WINDOW_SHOW_MESSAGE)(lambda sent: self.trouble.append(sent))

    def report_server_error(self, error, source):
        self.trouble.append(error)

    async def type(self, uri, text):
        """Gives the messages for this text."""
        self.edits += 1
        if uri in self.texts:
            document = lsp.VersionedTextDocumentIdentifier(version=self.edits, uri=uri)
            change = lsp.TextDocumentContentChangeWholeDocument(text)
            self.text_document_did_change(lsp.DidChangeTextDocumentParams(document, [change]))
        else:
            document = lsp.TextDocumentItem(uri, "yaml", self.edits, text)
            self.text_document_did_open(lsp.DidOpenTextDocumentParams(document))
        self.texts[uri] = text
        while ((sent := await self.published.get()).uri, sent.version) != (uri, self.edits):
            pass
        return list(sent.diagnostics)

    def at(self, uri, words):
        return {
            "text_document": lsp.TextDocumentIdentifier(uri),
            "position": position(self.texts[uri], words),
        }


def position(text, words):
    before = text[: text.index(words)].split("\n")
    return lsp.Position(len(before) - 1, len(before[-1].encode("utf-16-le")) // 2)


def drive(session):
    async def whole():
        editor = Editor()
        await editor.start_io(sys.executable, str(ROOT / "cli.py"), "lsp")
        try:
            await editor.initialize_async(lsp.InitializeParams(lsp.ClientCapabilities()))
            editor.initialized(lsp.InitializedParams())
            await asyncio.wait_for(session(editor), 300)
        finally:
            await editor.shutdown_async(None)
            editor.exit(None)
            await editor.stop()
        assert editor.trouble == []

    asyncio.run(whole())


def test_a_rule_file_is_checked_and_explored_as_it_is_typed(tmp_path):
    root = write_stall(tmp_path / "a café") / "rules"
    path, rise = root / "rulebook" / "rules.yaml", root / "amendments" / "RISE.yaml"
    uri, saved = path.as_uri(), path.read_text()
    # The emoji is one character, and two units of UTF-16.
    typed = saved + '  5: {summary: 🍎🍎, evidence: legible, formula: "tax(d: Day): $/kg = prise(d) / 2"}\n'

    async def session(editor):
        assert await editor.type(uri, saved) == []
        (found,) = await editor.type(uri, typed)
        assert (found.code, found.severity) == ("absent-reference", lsp.DiagnosticSeverity.Error)
        assert found.range == lsp.Range(position(typed, "prise"), position(typed, "(d) / 2"))
        assert "did you mean price?" in found.message
        offered = await editor.text_document_completion_async(
            lsp.CompletionParams(**editor.at(uri, "ise(d)"))
        )
        assert {"price(Day): $/kg", "tax(Day): $/kg", "weight(Shop, Day): kg"} <= {x.detail for x in offered}

        (found,) = await editor.type(uri, typed[:-12])
        assert "not valid YAML" in found.message
        assert await editor.type(uri, mended := typed.replace("prise", "price")) == []
        cursor = editor.at(uri, "price(d) / 2")
        said = (await editor.text_document_hover_async(lsp.HoverParams(**cursor))).contents.value
        assert said.startswith("price(Day): $/kg\n\nSynthetic.") and "replaced by RISE" in said
        defined = await editor.text_document_definition_async(lsp.DefinitionParams(**cursor))
        assert [(each.uri, each.range.start) for each in defined] == [
            (uri, position(saved, "price(d: Day)")),
            (rise.as_uri(), position(rise.read_text(), "price(")),
        ]
        asked = lsp.ReferenceParams(context=lsp.ReferenceContext(include_declaration=False), **cursor)
        used = await editor.text_document_references_async(asked)
        assert [each.range.start for each in used] == [position(mended, "price(d)"), cursor["position"]]

        await editor.type(uri, typed)
        editor.text_document_did_close(lsp.DidCloseTextDocumentParams(lsp.TextDocumentIdentifier(uri)))
        sent = await editor.published.get()
        assert (sent.uri, list(sent.diagnostics)) == (uri, [])
        assert await editor.text_document_hover_async(lsp.HoverParams(**cursor)) is None

    drive(session)
    assert path.read_text() == saved


def test_a_lone_draft_is_checked_against_the_bundled_rules(tmp_path):
    uri = (tmp_path / "draft.yaml").as_uri()
    formula = "twice(p: Participant, t: Interval): $ = DIP(p, t) + MCAP(t)"
    text = amendment_yaml("TWICE", {"99.1": formula}, action="insert")

    async def session(editor):
        (found,) = (each for each in await editor.type(uri, text) if each.severity == 1)
        assert (found.code, found.range.start.line) == ("faulty-formula", position(text, "DIP").line)
        (defined,) = await editor.text_document_definition_async(
            lsp.DefinitionParams(**editor.at(uri, "MCAP"))
        )
        assert defined.uri == (ROOT / "rulebook" / "tables.yaml").as_uri()
        said = await editor.text_document_hover_async(lsp.HoverParams(**editor.at(uri, "MCAP")))
        assert said.contents.value.startswith("MCAP(Interval): $/MWh")

    drive(session)
