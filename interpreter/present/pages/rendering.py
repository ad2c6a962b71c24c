"""Fills the templates. All text is escaped, so that a name in a file can never become markup."""

import re
from collections.abc import Iterable, Iterator
from functools import cache
from operator import contains
from pathlib import Path
from typing import Any

from attrs import asdict, evolve
from jinja2 import Environment, FileSystemLoader, StrictUndefined
from markupsafe import Markup

from ... import __version__
from ...analysis.browse.redline import ADDED, KEPT, REMOVED, Redline
from ...analysis.derivation.brief import brief_of
from ...analysis.derivation.divergence import Divergence
from ...analysis.derivation.steps import Step, title, title_of
from ...analysis.views.editing import EDITOR
from ...language.diagnostics import counted
from ...language.numbers import exact_text, respelt
from ...notices.words import shown
from ...timeline.model import ACTIONS, BASE
from .. import figures
from ..terminal import safe
from . import charts, links
from .template_cache import compiled_templates

_HERE = Path(__file__).parent


def render(template: str, **values: Any) -> str:
    return _environment().get_template(template).render(values)


def macros(template: str, **values: Any) -> Any:
    """A template's macros, to be called from Python."""
    return _environment().get_template(template).make_module(values)


@cache
def static(name: str) -> str:
    return (_HERE / "static" / name).read_text(encoding="utf-8")


@cache
def _environment() -> Environment:
    environment = Environment(
        loader=FileSystemLoader(_HERE / "templates"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        auto_reload=False,
        finalize=visible,
        bytecode_cache=compiled_templates(Path(__file__)),
    )
    spellings = figures.figure, figures.author, figures.key_name, figures.clause_name, figures.origin
    helpers = (
        figures.selection_text,
        figures.sentence,
        counted,
        exact_text,
        redline,
        respelt,
        shown,
        with_code,
        links.parameter,
    )
    environment.filters.update({each.__name__: each for each in (*spellings, *helpers)})
    environment.filters.update(plain_records=lambda records: list(map(asdict, records)))
    environment.filters.update(grouped="{:,}".format)
    environment.filters.update(spare_zeros=figures.spare_zeros)
    environment.tests.update(holds=contains)
    environment.globals.update(
        charts=charts,
        address=links.address,
        brief_of=brief_of,
        title_of=title_of,
        zip=zip,
        evolve=evolve,
        step_title=title,
        parted=parted,
        identity=id,
        version=__version__,
        ACTIONS=ACTIONS,
        BASE=BASE,
        EDITOR=EDITOR,
    )
    return environment


def visible(value: Any) -> Any:
    """Control characters could hide or reorder what is around them."""
    return safe(value.replace("\t", " ")) if type(value) is str else value


def redline(pieces: Redline) -> Markup:
    def marked() -> Iterator[Markup]:
        for at, piece in enumerate(pieces):
            words = visible(piece.text).lstrip()
            space = piece.text[: len(piece.text) - len(piece.text.lstrip())]
            tag = "ins" if piece.kind == ADDED else "del"
            form = "{}{}" if piece.kind == KEPT else f"{{}}<{tag}>{{}}</{tag}>"
            # The new text's first word has no space before it, to part it from words removed at the start.
            yield Markup(form).format(space or " " * (at == 1 and pieces[0].kind == REMOVED), words)

    return Markup().join(marked())


def with_code(text: str) -> Markup:
    """What is between backticks is a piece of a formula."""
    pieces = re.split(r"`([^`]*)`", visible(text))
    return Markup().join(Markup("<code>{}</code>").format(x) if at % 2 else x for at, x in enumerate(pieces))


def parted(partings: Iterable[Divergence]) -> dict[int, bool]:
    """By identity, the steps on the way to where two derivations part: True for those at which they do."""
    listed = list(partings)
    on_the_way: Iterable[Step] = (step for each in listed for pair in each.path for step in pair)
    at = (step for each in listed for step in (each.before, each.after))
    return {id(step): False for step in on_the_way} | {id(step): True for step in at}
