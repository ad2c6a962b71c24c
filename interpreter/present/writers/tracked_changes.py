"""Redlines as Word's own tracked changes, which a drafter can accept or reject."""

import datetime as dt
import re
from itertools import count
from typing import Any

from docx.oxml import OxmlElement
from docx.oxml.ns import qn

from ...timeline.markup import ADDED, KEPT, REMOVED, Redline
from ..terminal import safe

_TAGS = {ADDED: "w:ins", REMOVED: "w:del"}


def xml_text(text: str) -> str:
    """Spells out what XML cannot hold."""
    shown = "\t".join(map(safe, text.split("\t")))
    return re.sub("[\ud800-\udfff\ufffe\uffff]", lambda found: ascii(found[0])[1:-1], shown)


def element_of(paragraph: Any) -> Any:
    return paragraph.paragraph_format.element


class ChangeTracker:
    """Every change is put down to one `author`."""

    def __init__(self, author: str) -> None:
        self._ids = count(1)
        now = dt.datetime.now(dt.UTC).strftime("%Y-%m-%dT%H:%M:%SZ")
        self._attributes = {qn("w:author"): author, qn("w:date"): now}

    def fill(self, paragraph: Any, pieces: Redline) -> None:
        for piece in pieces:
            run = paragraph.add_run(xml_text(piece.text)).element
            if piece.kind != KEPT:
                change = self._change(piece.kind)
                run.addprevious(change)
                change.append(run)
            if piece.kind == REMOVED:
                for text in run.findall(qn("w:t")):
                    text.tag = qn("w:delText")
        # The end of a paragraph comes or goes with it, so that accepting the change leaves no empty line.
        kinds = {piece.kind for piece in pieces if piece.text.strip()}
        if len(kinds) == 1 and KEPT not in kinds:
            mark = OxmlElement("w:rPr")
            mark.append(self._change(kinds.pop()))
            element_of(paragraph).get_or_add_pPr().append(mark)

    def _change(self, kind: str) -> Any:
        return OxmlElement(_TAGS[kind], {qn("w:id"): str(next(self._ids)), **self._attributes})
