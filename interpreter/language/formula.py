"""The text of one definition, and where it stands in its file."""

import re
from collections.abc import Iterator
from typing import Unpack

from attrs import evolve, frozen

from .diagnostics import Diagnostic, Place, Topic

Span = tuple[int, int]
# The codes of errors in formulas.
FAULTY_FORMULA, ABSENT_REFERENCE, CYCLE = "faulty-formula", "absent-reference", "cycle"

_HEAD = re.compile(r"^([A-Za-z_]\w*)[ \t]*(?:\(\s*\w+\s*:|:)", re.MULTILINE | re.ASCII)
_COMMENT = re.compile(r"#[^\n]*")


@frozen(eq=False)
class Formula:
    """`starts` gives the file's line and column for the start of each line of `text`."""

    name: str
    text: str
    file: str = "formula"
    starts: tuple[tuple[int, int], ...] = ()
    context: str = ""
    is_bundled: bool = False
    format: int = 1  # of its rule file

    def place(self, span: Span, label: str = "") -> Place:
        index = self.text.count("\n", 0, span[0])
        offset = span[0] - (self.text.rfind("\n", 0, span[0]) + 1)
        text = self.text.split("\n")[index]
        line, column = self.starts[index] if index < len(self.starts) else (index + 1, 1)
        width = max(1, min(span[1] - span[0], len(text) - offset))
        return Place(self.file, line, column + offset, " " * (column - 1) + text, width, label)

    def problem(
        self,
        message: str,
        *at: Span | Place,
        hint: str = "",
        code: str = FAULTY_FORMULA,
        **about: Unpack[Topic],
    ) -> Diagnostic:
        places = tuple(each if isinstance(each, Place) else self.place(each) for each in at)
        return Diagnostic(message, places, self.context, hint=hint, code=code, **about)

    def warning(self, message: str, span: Span, *, code: str, hint: str) -> Diagnostic:
        return evolve(
            self.problem(message, span, hint=hint, code=code, names=(self.name,)), severity="warning"
        )

    def quote(self, span: Span) -> str:
        return one_line(self.text[span[0] : span[1]])


def without_comments(text: str) -> str:
    """Comments become spaces, so that positions still match."""
    return _COMMENT.sub(lambda comment: " " * len(comment[0]), text)


def one_line(text: str) -> str:
    return " ".join(_COMMENT.sub("", text).split()).replace("( ", "(").replace(" )", ")")


def split_definitions(block: str) -> Iterator[tuple[str, int, str]]:
    """The name, first line and text of each definition. Names are found without parsing, for speed."""
    starts = [head.start() for head in _HEAD.finditer(block)]
    if not starts or _COMMENT.sub("", block[: starts[0]]).strip():
        starts.insert(0, 0)
    for start, end in zip(starts, [*starts[1:], len(block)], strict=True):
        name = re.match(r"\s*(\w*)", block[start:end])
        yield name[1] if name else "", block.count("\n", 0, start), block[start:end].rstrip()
