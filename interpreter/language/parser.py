"""Formula text to a syntax tree."""

import os
import re
import sys
from collections.abc import Iterator
from functools import cache, lru_cache
from pathlib import Path
from typing import Any

from attrs import evolve
from lark import Lark, Token, UnexpectedInput, UnexpectedToken
from lark.exceptions import VisitError
from lark.lark import PostLex

from . import limits
from .diagnostics import WemrulesError, did_you_mean
from .formula import Formula, Span
from .tree import Definition, Expression
from .tree_builder import BadLiteral, TreeBuilder

# One character for one, so that positions still match the text as it was pasted.
_TYPOGRAPHY = str.maketrans("−–—‐‑×÷\u00a0\u2009\u202f", "-----*/   ")
_TERMINALS = {
    "NAME": "a name",
    "NUMBER": "a number",
    "DATE": "a date",
    "CLOCK": "a time",
    "UNIT_TAIL": "a unit",
    "$END": "the end of the formula",
}
_AGGREGATE_HINT = "put brackets round an `if`, `sum of`, `count of` or `any` inside a longer formula"
_HINTS = {
    "=": "compare with `is`, as in `kind(x) is small`",
    "!": "write `is not`",
    "$": "a unit follows its number, as in 100 $",
    "≤": "write <=",
    "≥": "write >=",
    "[": "use round brackets",
    "if": _AGGREGATE_HINT,
    "sum": _AGGREGATE_HINT,
    "any": _AGGREGATE_HINT,
    "count": _AGGREGATE_HINT,
}


class _WholeWords(PostLex):
    """Keeps names among the candidates everywhere, so that `android` is never `and` + `roid`."""

    always_accept = ("NAME",)

    def process(self, stream: Iterator[Token]) -> Iterator[Token]:
        return stream


def build_parser(**options: Any) -> Lark:
    grammar = Path(__file__).with_name("grammar.lark").read_text(encoding="utf-8")
    return Lark(
        grammar, start="definition", parser="lalr", postlex=_WholeWords(), propagate_positions=True, **options
    )


@cache
def _parser() -> Lark:
    # Lark's default cache is a pickle in the shared temporary folder; the user's own is safer.
    try:
        folder = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache") / "wemrules"
        folder.mkdir(parents=True, exist_ok=True)
        return build_parser(cache=str(folder / f"grammar-{sys.implementation.cache_tag}"))
    except (OSError, RuntimeError):
        return build_parser()


def parse(formula: Formula) -> Definition:
    if len(formula.text) > limits.FORMULA_CHARACTERS:
        message = f"a formula may have at most {limits.FORMULA_CHARACTERS:,} characters"
        raise WemrulesError(formula.problem(message, (0, 1), hint="split it into named parts"))
    try:
        definition = _parse_text(formula.text.translate(_TYPOGRAPHY))
    except UnexpectedInput as error:
        message, span, hint = _describe(error, formula.text)
        raise WemrulesError(formula.problem(message, span, hint=hint)) from None
    except VisitError as error:
        if not isinstance(error.orig_exc, BadLiteral):
            raise
        raise WemrulesError(formula.problem(*error.orig_exc.args)) from None
    if _depth(definition.parts) > limits.FORMULA_DEPTH:
        message = f"a formula may be nested at most {limits.FORMULA_DEPTH} deep"
        raise WemrulesError(formula.problem(message, (0, 1), hint="split it into named parts"))
    return evolve(definition, formula=formula)


@lru_cache(maxsize=2048)
def _parse_text(text: str) -> Definition:
    return TreeBuilder().transform(_parser().parse(text))


def _depth(level: tuple[Expression, ...]) -> int:
    depth = 0
    while level:
        level = tuple(child for node in level for child in node.children)
        depth += 1
    return depth


def _describe(error: UnexpectedInput, text: str) -> tuple[str, Span, str]:
    start = error.pos_in_stream or 0
    if not isinstance(error, UnexpectedToken):
        found = text[start : start + 1]
        return f"{found!r} has no meaning in a formula", (start, start + 1), _HINTS.get(found, "")
    accepted = error.accepts or error.expected
    expected = sorted(_TERMINALS.get(name) or _parser().get_terminal(name).pattern.value for name in accepted)
    keywords = [word for word in expected if word.isalpha()]
    closers: list[str] = [word for word in (":", "=", "then", "else", "for", ")") if word in expected]
    if "NUMBER" in accepted:
        hint = "expected a value"
    else:
        hint = "expected " + " or ".join(w if " " in w else f"`{w}`" for w in closers or expected[:8])
        hint = (
            hint if closers or "$END" not in accepted else "expected an operator, or the end of the formula"
        )
    in_head = "=" not in text[:start] and not re.search(r"\bwhere\b", text[:start])
    if in_head:
        hint += "; a definition reads like total(c: Customer, m: Month): $ = ..."
    if error.token.type == "$END":
        return "the formula ends too soon", (max(0, len(text) - 1), len(text)), hint
    found = str(error.token)
    # A misspelt keyword after a number is taken for its unit, so the fault shows one word late.
    previous = re.search(r"([A-Za-z]+)\s*$", text[max(0, start - 40) : start])
    if previous and (previous[1] in _HINTS or _is_misspelt(previous[1], closers)):
        start -= len(previous[0])
        found = previous[1]
    if not in_head:
        hint = _HINTS.get(found) or (did_you_mean(found, keywords) if len(found) > 2 else "") or hint
    return f"did not expect `{found}` here", (start, start + len(found)), hint


def _is_misspelt(word: str, keywords: list[str]) -> bool:
    return word not in keywords and bool(did_you_mean(word, keywords))
