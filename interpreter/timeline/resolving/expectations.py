"""What a rulebook expects of amounts and facts. These are no part of the law, so they are not provisions."""

from collections.abc import Iterable

from attrs import frozen

from ...language.diagnostics import refusal
from ..loading.declarations import entries_in
from ..loading.provisions import read_formulas
from ..loading.readings import prose
from ..model import BASE, Version
from ..yaml_nodes import Node, Problems
from .timeline import NEVER, Timeline

ROWS_OF = "rows_of"


@frozen(eq=False)
class StatedExpectation:
    """It is tested in each run that may read an amount or fact that `of` names.

    `version` holds its formulas, of which the first is the requirement to test.
    """

    of: tuple[str, ...]
    warning: str
    hint: str
    version: Version

    @property
    def name(self) -> str:
        return self.version.formulas[0].name


def expectations_of(timeline: Timeline) -> dict[StatedExpectation, list[int]]:
    """Each expectation, and the eras that it holds in. An amendment's replaces one of the same name."""
    problems, stated = Problems(), list[tuple[int, StatedExpectation]]()
    files = [(-NEVER, file) for file in timeline.library.files]
    for each in timeline.amendments:
        files.append((min((timeline.starts[v] for v in each.versions), default=-NEVER), each.sections))
    for starts, file in files:
        for label, node in entries_in(file, "expects").items():
            with problems:
                if ROWS_OF not in node.mapping():
                    stated.append((starts, _expectation(label, node)))
    problems.raise_any()
    found: dict[StatedExpectation, list[int]] = {}
    for era in timeline.eras:
        begun = {each.version.clause: each for starts, each in stated if starts <= timeline.era_span(era)[0]}
        for expectation in begun.values():
            found.setdefault(expectation, []).append(era)
    return found


def with_expectations(timeline: Timeline, expectations: Iterable[StatedExpectation]) -> Timeline:
    """The same rules, with these formulas among them."""
    return timeline.extended([each.version for each in expectations])


def as_provision(label: str, node: Node) -> Version:
    """An expectation's formulas, in the form that a rulebook holds."""
    fields, clause = node.mapping(), f"the expectation {label}"
    if not (formulas := read_formulas(fields["formula"], clause)):
        raise refusal(f"{clause} needs a formula", node.key_place)
    return Version(
        clause,
        BASE,
        "insert",
        prose(fields["warning"]),
        "legible",
        node.key_place,
        formula_text=fields["formula"].text(),
        formulas=formulas,
    )


def _expectation(label: str, node: Node) -> StatedExpectation:
    fields = node.fields(("of", "warning", "formula"), ("hint",))
    version, of = as_provision(label, node), tuple(map(prose, fields["of"].items()))
    if not of:
        raise refusal(f"{version.clause} needs the amounts or facts that it is `of`", node.key_place)
    return StatedExpectation(of, version.summary, prose(fields["hint"]) if "hint" in fields else "", version)
