"""The other ways in which editors and converters write mark-up in text, put into the usual ones."""

import re
from collections.abc import Callable

from .symbols import UNKNOWN, raised

COMMENT = re.compile(r"\{>>[^{}]{0,2000}?<<\}|<!--[^<]{0,2000}?-->")
_PANDOC = r"\[((?:[^\[\]]|\[[^\[\]]*\]){{0,5000}})\]\{{\.(?:{})\b[^{{}}]{{0,200}}\}}"
_STYLED = r"<span [^<>]{{0,200}}\b{}\b[^<>]{{0,200}}>((?:[^<]|<(?!/?span)){{0,5000}})</span>"
_REWRITES: tuple[tuple[str, str | Callable[[re.Match[str]], str]], ...] = (
    (r"\{~~([^~]*)~>([^~]*)~~\}", r"<del>\1</del><ins>\2</ins>"),
    (r"(?<![{\w+])\+\+(?=[^\s+}])([^+\n]*[^\s+])\+\+(?![}+])", r"<ins>\1</ins>"),
    (_PANDOC.format("deletion"), r"<del>\1</del>"),
    (_PANDOC.format("insertion|underline|ul"), r"<ins>\1</ins>"),
    (_STYLED.format("line-through"), r"<del>\1</del>"),
    (_STYLED.format("underline"), r"<ins>\1</ins>"),
    (r"(?:.[\u0335\u0336])+", lambda found: f"<del>{found[0][::2]}</del>"),
    (r"(?:.\u0332)+", lambda found: f"<ins>{found[0][::2]}</ins>"),
    (r"<sup>(\d+)</sup>", lambda found: raised(found[1])),
    (r"<sup>(?!(?:st|nd|rd|th)<)(.{1,200}?)</sup>", r"^(\1)"),
    (r"<sub>(.{1,200}?)</sub>", r"_(\1)"),
    (r"<br ?/?>", " "),
    # A number in italics, and a table's ruling and rows.
    (r"(?m)^([ \t]*)([*_])(\(\w{1,4}\)|[\w.]{1,12}\.)\2(?= )", r"\1\3"),
    (r"(?m)^\|[-:| ]+$", ""),
    (r"(?m)^\|(.*)\| *$", lambda found: found[1].replace(" | ", " ")),
)


def in_plain_marks(text: str) -> str:
    """Without its comments. Every line keeps its number."""
    # Converters leave such a comment in the place of what they could not read.
    text = re.sub(r"<!-- (?:image|formula-not-decoded) -->", UNKNOWN, text)
    text = COMMENT.sub(lambda found: "\n" * found[0].count("\n"), text)
    for pattern, plain in _REWRITES:
        text = re.sub(pattern, plain, text)
    return text
