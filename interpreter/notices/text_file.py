"""Lines and mark-up from plain text or Markdown."""

import codecs
import html
import re
from collections.abc import Iterator, Sequence
from itertools import islice

from ..language.diagnostics import capped, refusal
from ..timeline.markup import ADDED, KEPT, REMOVED, Piece
from . import limits
from .model import MarkedFile, MarkedLine
from .text_dialects import COMMENT, in_plain_marks
from .words import tidied

UNPAIRED = "A mark is opened or closed here without its partner, so its words are shown unmarked."
_PAIRS = {
    "~~": ("~~", REMOVED),
    "{--": ("--}", REMOVED),
    "{++": ("++}", ADDED),
    "[-": ("-]", REMOVED),
    "{+": ("+}", ADDED),
    **{f"<{tag}>": (f"</{tag}>", REMOVED) for tag in ("del", "s", "strike")},
    **{f"<{tag}>": (f"</{tag}>", ADDED) for tag in ("ins", "u")},
}
_MARK = re.compile(
    r"((?<!\\)~~|\{--|--\}|\{\+\+|\+\+\}|\[-|-\]|\{\+|\+\}"
    r"|</?(?:del|s|strike|ins|u)(?: [^<>\n]{0,200})?>|\n)",
    re.I,
)
_ONE_TILDE = re.compile(r"(?<![~\\\w])~[^~\s](?:[^~]{0,200}[^~\s])?~(?!~)")
_LEAD = re.compile(r"\s*(?:>\s*)*(?:(?P<heading>#{1,6})\s+|(?P<bullet>[-*+•])\s+)?")
_DECORATION = re.compile(r"\*\*|</?(?:b|i|em|strong|sup|sub|span|p|br)(?: id=[^<> ]{0,200})?/?>", re.I)
# A PDF's own drawing commands, or a rule, where its words should be.
_GARBLED = re.compile(r"TJ ?ET|Tm ?\[\(|Tc ?\[\(|/F\d+ \d|\(cid:\d|_{4}|[\ufffd\ue000-\uf8ff]")
# What is left of a picture, a footnote, a tag or a LaTeX mark once those that are understood have been read.
_NOT_UNDERSTOOD = re.compile(
    r"!\[[^\]]*\]\(|</[a-z][\w:]*>|<[a-z][\w:]* [^<>]*=[\"'][^<>]*>|\]\{\.\w+|\[\^\w+\]|\{==|\^\^"
    r"|\\(?:[bx]?cancel|sout|st|underline|uline)\{",
    re.I,
)


def read_text(data: bytes, name: str) -> MarkedFile:
    if len(data) > limits.TEXT_BYTES:
        raise refusal(f"{name} is larger than the limit of {limits.TEXT_BYTES:,} bytes for a notice in text")
    try:
        text = data.decode(
            "utf-16" if data[:2] in (codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE) else "utf-8-sig"
        )
    except UnicodeDecodeError:
        text = "\x00"
    if "\x00" in text:
        raise refusal(f"{name} is not UTF-8 text, a Word file or a PDF", hint="save it again as one of those")
    text = re.sub(r"\r\n?", "\n", text.replace("\f", " "))
    commented = [str(text.count("\n", 0, each.start()) + 1) for each in islice(COMMENT.finditer(text), 1000)]
    places = ", ".join(capped(list(dict.fromkeys(commented)), 5))
    rows = {at for at, line in enumerate(text.split("\n")) if line.startswith("|")}
    return MarkedFile(
        lines=list(_lines(in_plain_marks(text).split("\n"), rows)),
        is_extract=True,
        doubts=(f"it has comments, which are not read (line {places})",) if commented else (),
    )


def _lines(texts: Sequence[str], rows: set[int]) -> Iterator[MarkedLine]:
    """A mark may run from one line to another. `rows` are the lines that are in a table."""
    leads = [_LEAD.match(text) for text in texts]
    bodies = (text[lead.end() if lead else 0 :] for text, lead in zip(texts, leads, strict=True))
    tokens = _MARK.split("\n".join(bodies))
    kinds, unpaired = _kinds(tokens)
    pieces: list[list[Piece]] = [[]]
    doubted = set()
    for at, (token, kind) in enumerate(zip(tokens, kinds, strict=True)):
        if token == "\n":
            pieces.append([])
        elif at in unpaired:
            doubted.add(len(pieces) - 1)
        elif kind:
            pieces[-1].append(Piece(kind, _plain(token)))
    for at, (text, lead) in enumerate(zip(texts, leads, strict=True)):
        doubts = []
        if at in doubted or _ONE_TILDE.search(text):
            doubts.append(UNPAIRED)
        if _GARBLED.search(text):
            doubts.append("Some of its words are garbled or missing.")
        if words := tidied(pieces[at]):
            if odd := _NOT_UNDERSTOOD.search("".join(each.text for each in words)):
                doubts.append(f"It holds a picture or mark-up that is not understood: {odd[0]}")
            yield MarkedLine(
                pieces=words,
                where=f"line {at + 1}",
                starts=bool(lead and lead.lastgroup),
                is_apart=not at or not texts[at - 1].strip(),
                is_item=bool(lead and lead["bullet"]),
                is_row=at in rows,
                doubts=tuple(doubts),
            )


def _kinds(tokens: Sequence[str]) -> tuple[list[str], set[int]]:
    """The kind of each token, or "" for a mark; and the marks that lack a partner."""
    marks = {at: re.sub(" .*>", ">", tokens[at].lower()) for at in range(1, len(tokens), 2)}
    waiting: dict[str, tuple[int, str]] = {}
    kinds = [KEPT] * len(tokens)
    for at, mark in marks.items():
        if mark == "\n" == marks.get(at - 2) and not tokens[at - 1].strip():
            # Only a tag says plainly enough that it runs on into another paragraph.
            waiting = {end: start for end, start in waiting.items() if end.startswith("</")}
        if "-]" in waiting and tokens[at - 1].count("]") > tokens[at - 1].count("["):
            del waiting["-]"]  # as in max[-5, x]
        if mark in waiting:
            start, kind = waiting.pop(mark)
            # Words that are both struck out and underlined do not survive.
            kinds[start:at] = [kind if each in (KEPT, ADDED) else each for each in kinds[start:at]]
            kinds[start] = kinds[at] = ""
        elif mark in _PAIRS:
            waiting[_PAIRS[mark][0]] = at, _PAIRS[mark][1]
    # A bracket and a sign on their own are more likely to be arithmetic.
    return kinds, {at for at, mark in marks.items() if kinds[at] and (mark[0] in "~<" or len(mark) > 2)}


def _plain(text: str) -> str:
    text = re.sub(r"\\([_*~#.()\[\]$<>+-])", r"\1", _DECORATION.sub("", text))
    return re.sub(r"&#?\w{1,8};", lambda found: html.unescape(found[0]), text)
