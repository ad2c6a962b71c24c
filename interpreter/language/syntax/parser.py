"""Formula text to a syntax tree."""

import re
import sys
from collections.abc import Iterator
from contextlib import suppress
from functools import cache, lru_cache
from pathlib import Path
from typing import Any

from attrs import evolve
from lark import Lark, Token, Tree, UnexpectedInput, UnexpectedToken
from lark.exceptions import VisitError
from lark.lark import PostLex

from .. import limits
from ..diagnostics import WemrulesError, did_you_mean
from ..disk_cache import cache_folder
from ..formula import Formula, Span, without_comments
from ..other_words import advice_for
from ..tree import Definition
from .keywords import KEYWORDS, RESERVED_WORDS
from .rewriting import BadFormula, require_within_limits
from .tree_builder import TreeBuilder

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
    "^": "there are no powers; multiply with *",
    **dict.fromkeys(("if", "sum", "any", "count"), _AGGREGATE_HINT),
}
_INNER_FORM = re.compile(
    r"(?:[-+*/<>]|[<>]=|\b(?:and|or|not|is)\b|\|[^|=;]*:)\s*((?:average|median|rank|share|tiers)\s+of|table\s+by|let(?=\s+\w))\b"
)
_TAKE_FOR = ("sum", "average", "median", "least", "greatest", "rank", "share")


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
    try:
        return build_parser(cache=str(cache_folder() / f"grammar-{sys.implementation.cache_tag}"))
    except (OSError, RuntimeError):
        return build_parser()


def parse(formula: Formula) -> Definition:
    try:
        return evolve(_parse_text(formula.text), formula=formula)
    except BadFormula as fault:
        raise WemrulesError(formula.problem(fault.message, fault.span, hint=fault.hint)) from None


@lru_cache(maxsize=2048)
def _parse_text(written: str) -> Definition:
    if len(written) > limits.FORMULA_CHARACTERS:
        message = f"a formula may have at most {limits.FORMULA_CHARACTERS:,} characters"
        raise BadFormula(message, (0, 1), "split it into named parts")
    text = written.translate(_TYPOGRAPHY)
    try:
        definition = TreeBuilder().transform(_with_later_words_as_names(text) or _parser().parse(text))
    except UnexpectedInput as error:
        raise BadFormula(*_describe(error, written)) from None
    except VisitError as error:
        raise error.orig_exc from None
    require_within_limits(*definition.parts)
    return definition


def _with_later_words_as_names(text: str) -> Tree[Token] | None:
    """The tree as format 1 would read it, if it can. So a formula keeps its meaning as words are added."""
    reader, token = _parser().parse_interactive(text), None
    with suppress(UnexpectedInput):
        for token in reader.iter_parse():
            if token.isidentifier() and token not in RESERVED_WORDS:
                token.type = "NAME"
        parsed: Tree[Token] = reader.feed_eof(token)  # type: ignore[no-untyped-call]
        return parsed
    return None


def _lacking_word(text: str, start: int) -> tuple[str, Span, str] | None:
    """A word such as `mean` in `mean of x for ...` reads as a period's name, so the fault shows later."""
    before = without_comments(text)[:start]
    written = list(re.finditer(r"(?<!\bin )\b([A-Za-z_]\w*)\s+of\b", before))
    for found in written:
        word = found[1]
        if word in ("average", "median") and text.startswith(",", start):
            return f"`{word} of` is taken over members, not a list", found.span(), advice_for(word)
        if word not in KEYWORDS and advice_for(word):
            return f"the language has no `{word} of`", found.span(), advice_for(word)
    if re.match(r"for\b", text[start:]) and written and not any(found[1] in _TAKE_FOR for found in written):
        hint = did_you_mean(written[0][1], _TAKE_FOR) or f"`for` goes with {', '.join(_TAKE_FOR)}"
        return f"the language has no `{written[0][1]} of ... for`", written[0].span(), hint
    return None


def _spelling(terminal: str) -> str:
    return _TERMINALS.get(terminal) or _parser().get_terminal(terminal).pattern.value.split("(?=")[0]


def _describe(error: UnexpectedInput, text: str) -> tuple[str, Span, str]:
    start = error.pos_in_stream or 0
    if not isinstance(error, UnexpectedToken):
        found = text[start : start + 1]
        return f"{found!r} has no meaning in a formula", (start, start + 1), _HINTS.get(found, "")
    if form := _INNER_FORM.search(without_comments(text)[: start + len(error.token) + 4]):
        hint = f"put brackets round it, from `{form[1]}` to its end"
        return f"did not expect `{form[1]}` here", form.span(1), hint
    if lacking := _lacking_word(text, start):
        return lacking
    accepted = error.accepts or error.expected
    expected = sorted(map(_spelling, accepted))
    words = [word for word in expected if word.isalpha()]
    closers: list[str] = [
        word for word in (":", "=", "then", "else", "for", "by", ";", ")") if word in expected
    ]
    if "NUMBER" in accepted:
        hint = "expected a value"
    elif "$END" in accepted and not closers:
        hint = "expected an operator, or the end of the formula"
    else:
        hint = "expected " + " or ".join(w if " " in w else f"`{w}`" for w in closers or expected[:8])
    in_head = "=" not in text[:start] and not re.search(r"\bwhere\b", text[:start])
    if in_head:
        hint += "; a definition reads like total(c: Customer, m: Month): $ = ..."
    if error.token.type == "$END":
        return "the formula ends too soon", (max(0, len(text) - 1), len(text)), hint
    found = str(error.token)
    if found == "," and re.match(r"\d,\d", text[max(0, start - 1) :]):
        hint = "write 1000 for 1,000, and 0.5 for 0,5"
        return "a number cannot have a comma in it", (start, start + 1), hint
    if found == "where" and re.search(r"\bwith\s+the\b[^()]*(\([^()]*\)[^()]*)*$", text[:start]):
        return "did not expect `where` here", (start, start + len(found)), "put the `where` before `with the`"
    # A misspelt keyword after a number is taken for its unit, so the fault shows one word late.
    previous = re.search(r"([A-Za-z]+)\s*$", text[max(0, start - 40) : start])
    if previous and (
        previous[1] in _HINTS or (previous[1] not in closers and did_you_mean(previous[1], closers))
    ):
        start -= len(previous[0])
        found = previous[1]
    if not in_head:
        hint = _HINTS.get(found) or (did_you_mean(found, words) if len(found) > 2 else "") or hint
    return f"did not expect `{found}` here", (start, start + len(found)), hint
