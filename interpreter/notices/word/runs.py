"""The words of one paragraph of a Word file, with their marks, equations and fields."""

import re
from collections.abc import Iterator
from itertools import groupby
from typing import Any

from ...timeline.markup import ADDED, KEPT, REMOVED, Piece
from ..model import BOTH_MARKS, LINK_OR_INSERTION, WHITE_WORDS
from ..symbols import POWER, SUBSCRIPT, UNKNOWN, from_symbol_font, in_script, on_one_line, shared_kind
from .numbering import W, value_of

Tracked = frozenset[str]
Scripted = Iterator[tuple[str, Piece]]
TRACKED = {"ins": ADDED, "moveTo": ADDED, "del": REMOVED, "moveFrom": REMOVED}
LINE_BREAK = "\u2028"
# Elements that print nothing. Properties are read from the element that they describe.
SILENT = re.compile(
    r"\w+Pr(Ex)?|\w+Range(Start|End)|(bookmark|perm)(Start|End)|proofErr|tblGrid|lastRenderedPageBreak"
    r"|softHyphen|fldChar|fldData|instrText|delInstrText"
)
WRAPPERS = ("sdt", "sdtContent", "customXml", "smartTag", "hyperlink", "fldSimple", "oMathPara", *TRACKED)
_CHARACTERS = {"tab": "\t", "ptab": " ", "br": LINE_BREAK, "cr": LINE_BREAK, "noBreakHyphen": "-"}
_UNREAD = {
    **dict.fromkeys(("drawing", "pict", "AlternateContent"), "A picture or text box in it is not read."),
    **dict.fromkeys(("footnoteReference", "endnoteReference"), "It has a footnote, which is not read."),
    "object": "An embedded equation or other object in it is not read.",
    "commentReference": "It has a comment, which is not read.",
    "altChunk": "Another document is set into it, which is not read.",
}
# Fields whose words are all in the file, or that print none.
_PLAIN_FIELD = re.compile(
    r"(REF|PAGEREF|STYLEREF|HYPERLINK|SEQ|PAGE|NUMPAGES|DATE|DOCPROPERTY|TOC)\b.*\||(XE|TC)\b.*", re.I
)
_FIELD_MARKS = {"begin": "{", "separate": "|", "end": "}"}
_SCRIPTS = {"superscript": POWER, "subscript": SUBSCRIPT, "sup": POWER, "sub": SUBSCRIPT, "lim": SUBSCRIPT}
# How each layout of an equation is written on one line. Braces hold its parts, and capitals its own signs.
_LAYOUTS = {
    "f": "({num})/({den})",
    "sSub": "{e}{sub}",
    "sSup": "{e}{sup}",
    "sSubSup": "{e}{sub}{sup}",
    "limLow": "{e}{lim}",
    "func": "{fName} {e}",
    "box": "{e}",
    "rad": "√({e})",
    "nary": "{CHR}{sub}{sup}({e})",
    "d": "{BEGCHR}{e}{ENDCHR}",
}
_SIGNS = {"CHR": "∫", "BEGCHR": "(", "ENDCHR": ")", "SEPCHR": "|"}
_M = "{http://schemas.openxmlformats.org/officeDocument/2006/math}"
_OFF = (None, "0", "false", "off", "none")
_MOST_STYLES = 20
# The kind of a link's words, until those beside them show what its underline means.
_LINK = "link"
_LINK_STYLES = ("hyperlink", "followedhyperlink", "internet link")


def name_of(element: Any) -> str:
    return str(element.tag).rpartition("}")[2]


def unread(element: Any) -> str:
    name = name_of(element)
    return _UNREAD.get(name, f"It holds something that is not understood, which Word calls '{name}'.")


def first_value(elements: list[Any], path: str) -> str | None:
    return next((found for each in elements if (found := value_of(each, path)) is not None), None)


def style_chain(styles: dict[str, Any], name: str | None) -> list[Any]:
    chain: list[Any] = []
    while name is not None and name in styles and len(chain) < _MOST_STYLES:
        chain.append(styles[name])
        name = value_of(chain[-1], "basedOn")
    return chain


class RunReader:
    """`doubts` gains a sentence for each thing in the paragraph that is not understood."""

    def __init__(self, styles: dict[str, Any], paragraph_styles: list[Any]) -> None:
        self._styles, self._paragraph_styles = styles, paragraph_styles
        self.doubts: list[str] = []
        self._linked: set[Any] = set()
        self._is_tracking = False

    def read(self, paragraph: Any, tracked: Tracked) -> list[Piece]:
        self._check_fields(paragraph)
        self._linked = set(_linked_runs(paragraph))
        self._is_tracking = any(name_of(each) in TRACKED for each in paragraph.iter())
        return list(self._with_links_settled(on_one_line(self._children(paragraph, tracked))))

    def _with_links_settled(self, pieces: Iterator[Piece]) -> Iterator[Piece]:
        """A link looks the same whether or not it is inserted, unless changes are tracked."""
        groups = [(is_link, list(group)) for is_link, group in groupby(pieces, lambda x: x.kind == _LINK)]
        for at, (is_link, group) in enumerate(groups):
            if not is_link:
                yield from group
                continue
            before = (x for _, each in reversed(groups[:at]) for x in reversed(each))
            after = (x for _, each in groups[at + 1 :] for x in each)
            beside = {
                next((x.kind for x in side if x.text.strip() and x.kind != _LINK), "")
                for side in (before, after)
            }
            if beside - {KEPT, ""} and beside != {ADDED}:
                self.doubts.append(LINK_OR_INSERTION)
            yield from (Piece(ADDED if beside == {ADDED} else KEPT, each.text) for each in group)

    def _check_fields(self, paragraph: Any) -> None:
        codes = ""
        for each in paragraph.iter(W + "fldChar", W + "instrText", W + "delInstrText", W + "fldSimple"):
            if name_of(each) == "fldSimple":
                codes += "{" + each.get(W + "instr", "") + ("|}" if len(each) else "}")
            else:
                codes += _FIELD_MARKS.get(each.get(W + "fldCharType")) or each.text or ""
        changed = paragraph.findall(f".//{W}delInstrText")
        if changed and paragraph.find(f".//{W}delText") is None:
            self.doubts.append(
                "A tracked change alters a field in it, but not the words that the field shows."
            )
        if codes[:1] not in "{|}":  # a field's code, with no mark of where it begins
            codes = "{" + codes
        for code in re.findall(r"\{\s*([^{|}]*\|?)", codes):
            if not _PLAIN_FIELD.fullmatch(code):
                self.doubts.append(f"The field '{code.strip(' |')}' in it is not read.")

    def _children(self, parent: Any, tracked: Tracked) -> Scripted:
        for child in parent:
            name = name_of(child)
            if name == "r":
                yield from self._run(child, tracked)
            elif name in (*WRAPPERS, "oMath"):
                yield from self._children(child, tracked | {TRACKED[name]} if name in TRACKED else tracked)
            elif SILENT.fullmatch(name):
                continue
            elif name in _LAYOUTS:
                yield from (("", piece) for piece in self._layout(child, tracked))
            elif child.tag.startswith(_M):
                self.doubts.append(
                    "Part of an equation in it is read as a row of symbols, without its layout."
                )
                yield from self._children(child, tracked)
                yield "", Piece(KEPT, " ")
            else:
                self.doubts.append(unread(child))

    def _layout(self, element: Any, tracked: Tracked) -> Iterator[Piece]:
        """A fraction, a sum or the like. Its own signs are marked as it is, or else as all its words are."""
        layout = _LAYOUTS[name_of(element)]
        settings = {name_of(x).upper(): x.get(_M + "val", "") for x in element.iterfind(f"{element.tag}Pr/*")}
        signs = _SIGNS | settings
        parts: dict[str, list[list[Piece]]] = {}
        for child in (each for each in element if not SILENT.fullmatch(name_of(each))):
            parts.setdefault(name_of(child), []).append(list(on_one_line(self._children(child, tracked))))
        if settings.get("TYPE") == "noBar" or any(any(parts[x]) for x in parts if f"{{{x}}}" not in layout):
            self.doubts.append("Part of an equation in it, such as the degree of a root, is not read.")
        control = element.findall(f"{element.tag}Pr/{_M}ctrlPr//*")
        marks = tracked | {TRACKED[name_of(each)] for each in control if name_of(each) in TRACKED}
        for look in (self._look(each) for each in control if each.tag == W + "rPr" and not marks):
            marks |= {REMOVED} if look["struck"] else {ADDED} if look["underlined"] else set()
        if len(marks) > 1:  # its signs were inserted and then deleted, but its words may stay
            yield from (x for part in parts.values() for each in part for x in each)
            return
        scripts = (x for name in parts.keys() & _SCRIPTS.keys() for each in parts[name] for x in each)
        if marks and any(each.kind == KEPT and each.text.strip() for each in scripts):
            self.doubts.append("A marked change raises or lowers part of an equation in it.")
        kind = next(iter(marks), shared_kind(x for part in parts.values() for each in part for x in each))
        for at, name in enumerate(re.split(r"\{(\w+)\}", layout)):
            if at % 2 == 0 or name in signs:
                yield Piece(kind, signs[name] if at % 2 else name)
            for count, pieces in enumerate(parts.get(name, ())):
                yield Piece(kind, signs["SEPCHR"] if count else "")
                yield from in_script(_SCRIPTS.get(name, ""), pieces)

    def _run(self, run: Any, tracked: Tracked) -> Scripted:
        own = run.find(W + "rPr")
        # Other programs may put the mark among a run's properties, or only on its text.
        tracked |= {kind for tag, kind in TRACKED.items() if value_of(own, tag) is not None}
        tracked |= {REMOVED} if run.find(W + "delText") is not None else set()
        if len(tracked) > 1:  # words that were inserted and then deleted are in neither text
            return
        look = self._look(own)
        for child in run:
            name = name_of(child)
            if name in TRACKED:  # in an equation, the mark is within the run
                yield from self._run(child, tracked | {TRACKED[name]})
            elif name in ("t", "delText", "sym", *_CHARACTERS):
                text = self._text(child, look["font"])
                if text.strip():
                    self._check_look(own, look, tracked)
                if not (look["hidden"] and text.strip()):
                    yield look["script"], Piece(self._kind(run, look, tracked), text)
            elif not SILENT.fullmatch(name):
                self.doubts.append(unread(child))

    def _text(self, element: Any, font: str) -> str:
        if name_of(element) in _CHARACTERS:
            return _CHARACTERS[name_of(element)]
        text = element.text or ""
        if name_of(element) == "sym":
            text, font = chr(int(element.get(W + "char"), 16)), element.get(W + "font", "")
        if re.search("dings|MT Extra", font):
            return re.sub(r"\S", UNKNOWN, text)
        return from_symbol_font(text) if font == "Symbol" else text

    def _look(self, own: Any) -> dict[str, Any]:
        """All of a run's formatting that bears on what it says."""
        chain = [*style_chain(self._styles, value_of(own, "rStyle")), *self._paragraph_styles]
        properties = [own, *(style.find(W + "rPr") for style in chain)]
        # A link, or a heading whose style is underlined, is not an insertion.
        names = {x: (value_of(x, "name") or "").lower() for x in chain}
        marking = [x for x in chain if not names[x].startswith((*_LINK_STYLES, "heading", "title"))]
        fonts = (
            x.get(W + "ascii") or x.get(W + "hAnsi")
            for each in properties
            if each is not None
            for x in each.findall(W + "rFonts")
        )
        return {
            "struck": any(first_value(properties, name) not in _OFF for name in ("strike", "dstrike")),
            "underlined": first_value([own, *(x.find(W + "rPr") for x in marking)], "u") not in (*_OFF, ""),
            "link": any(name.startswith(_LINK_STYLES) for name in names.values()),
            "hidden": first_value(properties, "vanish") not in _OFF,
            "white": (first_value(properties, "color") or "").upper() == "FFFFFF",
            "script": _SCRIPTS.get(first_value(properties, "vertAlign") or "", ""),
            "shifted": first_value(properties, "position") not in (None, "0", "1", "-1", "2", "-2"),
            "font": next(filter(None, fonts), ""),
        }

    def _check_look(self, own: Any, look: dict[str, Any], tracked: Tracked) -> None:
        if look["hidden"]:
            self.doubts.append("It has hidden text, which is not read.")
        if look["white"]:
            self.doubts.append(WHITE_WORDS)
        if look["shifted"]:
            self.doubts.append("Some words are raised or lowered, and may be a power or a subscript.")
        if look["struck"] and (look["underlined"] or ADDED in tracked):
            self.doubts.append(BOTH_MARKS)
        if not tracked and value_of(own, "rPrChange") is not None:
            before = self._look(own.find(f"{W}rPrChange/{W}rPr"))
            if "Symbol" not in (before["font"], look["font"]):
                before["font"] = look["font"]
            if before | {"link": look["link"]} != look:
                self.doubts.append("A tracked change of formatting may alter what some of its words mean.")

    def _kind(self, run: Any, look: dict[str, Any], tracked: Tracked) -> str:
        if look["struck"] or REMOVED in tracked:
            return REMOVED
        if look["underlined"] and run in self._linked and value_of(run, "rPr/color") and not tracked:
            self.doubts.append(LINK_OR_INSERTION)
            return KEPT
        if look["underlined"] or tracked:
            return ADDED
        return _LINK if look["link"] and not self._is_tracking else KEPT


def _linked_runs(paragraph: Any) -> Iterator[Any]:
    """Word writes a link as an element, or as a field of either kind."""
    codes: list[str] = []
    for run in paragraph.iter(W + "r"):
        for child in run:
            mark = child.get(W + "fldCharType")
            if mark == "begin":
                codes.append("")
            elif codes and mark == "end":
                codes.pop()
            elif codes and name_of(child) == "instrText":
                codes[-1] += child.text or ""
        around = [name_of(run.getparent()), run.getparent().get(W + "instr", ""), *codes]
        if any(each.strip().lower().startswith("hyperlink") for each in around):
            yield run
