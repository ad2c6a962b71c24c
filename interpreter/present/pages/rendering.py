"""Fills the templates. All text is escaped, so that a name in a file can never become markup."""

import re
from collections.abc import Sequence
from functools import cache
from operator import contains
from pathlib import Path
from typing import Any

from attrs import evolve
from jinja2 import Environment, FileSystemLoader, StrictUndefined
from markupsafe import Markup

from ... import __version__
from ...analysis.browse.redline import ADDED, KEPT, REMOVED, Redline
from ...analysis.derivation.brief import brief_of
from ...analysis.derivation.divergence import Divergence
from ...analysis.derivation.steps import title, title_of
from ...analysis.derivation.working import for_reading
from ...analysis.views.yaml_edits import EDITOR
from ...language.diagnostics import counted
from ...language.numbers import exact_text, respelt
from ...notices.words import shown
from ...runtime.json_values import as_json
from ...timeline.choices import choices_text
from ...timeline.model import BASE
from ...timeline.selection import timeline_of
from .. import figures
from ..terminal import safe
from . import charts, links
from .template_cache import compiled_templates

_HERE = Path(__file__).parent
_MARKS = {KEPT: Markup("{}{}"), ADDED: Markup("{}<ins>{}</ins>"), REMOVED: Markup("{}<del>{}</del>")}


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
    filters = (
        figures.author,
        figures.clause_name,
        figures.figure,
        figures.key_name,
        figures.origin,
        figures.selection_text,
        figures.sentence,
        figures.spare_zeros,
        links.parameter,
        counted,
        exact_text,
        for_reading,
        redline,
        respelt,
        shown,
        with_code,
    )
    environment.filters.update({each.__name__: each for each in filters}, plain_records=as_json)
    environment.tests.update(holds=contains)
    environment.globals.update(
        charts=charts,
        address=links.address,
        brief_of=brief_of,
        rules_chosen=lambda rules: choices_text(timeline_of(rules)),
        title_of=title_of,
        evolve=evolve,
        step_title=title,
        parted=parted,
        identity=id,
        version=__version__,
        BASE=BASE,
        EDITOR=EDITOR,
    )
    return environment


def visible(value: Any) -> Any:
    """Control characters could hide or reorder what is around them."""
    return safe(value.replace("\t", " ")) if type(value) is str else value


def redline(pieces: Redline) -> Markup:
    marked = Markup()
    for at, piece in enumerate(pieces):
        space = piece.text.removesuffix(piece.text.lstrip())
        # The new text's first word has no space before it, to part it from words removed at the start.
        if not space and at == 1 and pieces[0].kind == REMOVED:
            space = " "
        marked += _MARKS[piece.kind].format(space, visible(piece.text).lstrip())
    return marked


def with_code(text: str) -> Markup:
    """What is between backticks is a piece of a formula."""
    pieces = re.split(r"`([^`]*)`", visible(text))
    return Markup().join(Markup("<code>{}</code>").format(x) if at % 2 else x for at, x in enumerate(pieces))


def parted(divergences: Sequence[Divergence]) -> dict[int, bool]:
    """The ids of the steps that lead to where two derivations diverge: True for those at which they do."""
    on_the_way = {id(step): False for each in divergences for pair in each.path for step in pair}
    return on_the_way | {id(step): True for each in divergences for step in (each.before, each.after)}
