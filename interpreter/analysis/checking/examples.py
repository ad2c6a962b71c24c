"""Do the examples written beside the rules hold, and what do they leave untested?"""

from collections.abc import Iterator, Mapping
from fractions import Fraction
from pathlib import Path
from typing import TYPE_CHECKING

from attrs import frozen

from ...facts.source import Facts
from ...language.diagnostics import WemrulesError, refusal
from ...language.numbers import exact_text, plain_decimal, respelt
from ...runtime import progress
from ...runtime.options import naming_flags
from ...timeline.loading.calendar_declaration import read_date, read_instant
from ...timeline.loading.rule_files import EXAMPLES_FOLDER, read_sections
from ...timeline.loading.shipped import bundled_folder, is_named
from ...timeline.resolving.added_later import before_name_collisions
from ...timeline.resolving.timeline import Timeline
from ...timeline.selection import Rules, timeline_of
from ...timeline.yaml_nodes import Node, Problems, load_yaml
from ..results.records import records_frame
from ..samples.inline_facts import DEMO_FILE, OTHER_YEARS, YEAR_FILE, expand_facts
from ..scope.arguments import Selection
from ..scope.eras import covering
from ..scope.finest_window import finest_window
from ..scope.model import Scope
from ..scope.resolve import resolve_scope
from ..settlement.settle import Settlement
from ..settlement.totals import Grouping, require_adds_up, values_of
from .compliance_status import BREACHED, MET, NOT_CHECKED
from .comply import check_requirement
from .coverage import CoveringEvaluator, Reached, Unreached, targets, unreached

if TYPE_CHECKING:
    import polars as pl

Fields = Mapping[str, Node]
_RULE_FIELDS = ("rules_at", "known_at", "without")


@frozen
class Trial:
    """One expectation of one example. `got` is the value, or the refusal, that the rules gave."""

    example: str
    amount: str
    place: str
    expected: str
    got: str
    holds: bool


@frozen
class ExampleResults:
    """`targets` counts the formulas, branches and limbs there are; `reached`, those that examples reach."""

    trials: tuple[Trial, ...]
    unreached: tuple[Unreached, ...]
    targets: int
    reached: int

    @property
    def failures(self) -> tuple[Trial, ...]:
        return tuple(trial for trial in self.trials if not trial.holds)

    def to_frame(self) -> "pl.DataFrame":
        """A row for each trial."""
        return records_frame(Trial, self.trials)


def run_examples(*, rules: Rules | None = None) -> ExampleResults:
    """Runs the examples in the rulebook's `examples` folder, its rule files and any drafts.

    An example that is not in a draft runs without the drafts, as it was written before them.
    """
    timeline = timeline_of(rules)
    timeline.require_sound()
    examples, problems = list(_examples(timeline)), Problems()
    reached: Reached = set()
    trials: list[Trial] = []
    timelines: dict[object, Timeline] = {}
    as_written = before_name_collisions(timeline)
    for done, (node, in_draft) in enumerate(examples, 1):
        own = timeline if in_draft else as_written
        with problems:
            example = node.fields(("name", "facts", "expect"), _RULE_FIELDS)
            facts = Facts(
                {name: _records(rows) for name, rows in expand_facts(example["facts"], own.schema).items()}
            )
            for item in example["expect"].items():
                optional = ("value", "error", "working", "from", "to", *_RULE_FIELDS, *timeline.schema.keys)
                fields = {**example, **item.fields(("amount",), optional)}
                if ("value" in fields) == ("error" in fields):
                    raise item.error("give either `value` or `error`")
                chosen = _chosen_rules(fields, own, in_draft)
                chosen = timelines.setdefault((chosen.amendments, chosen.at), chosen)
                trials.append(_trial(fields, facts, chosen, reached))
        progress.report("Running examples", done, len(examples))
    problems.raise_any()
    versions = [*timeline.library.base, *timeline.changes]
    wanted = {(formula, span) for version in versions for formula, span, _ in targets(version)}
    return ExampleResults(
        trials=tuple(trials),
        unreached=tuple(unreached(versions, reached)),
        targets=len(wanted),
        reached=len(wanted & reached),
    )


def _is_sample(path: Path) -> bool:
    """A rulebook may have worked examples in a file called year.yaml."""
    is_named = path.name == YEAR_FILE or path.match(OTHER_YEARS)
    is_year = is_named and "year" in load_yaml(path, path.name).mapping()
    return is_year or path.name == DEMO_FILE


def _examples(timeline: Timeline) -> Iterator[tuple[Node, bool]]:
    library = timeline.library
    is_shipped = library.folder == bundled_folder() or is_named(library.folder)
    files = [(sections, False) for sections in library.files]
    files += [(amendment.sections, amendment.is_draft) for amendment in timeline.amendments]
    for part in ("rulebook", "amendments"):
        for path in sorted((library.folder / part / EXAMPLES_FOLDER).rglob("*.y*ml")):
            if not _is_sample(path):
                name = path.relative_to(library.folder) if is_shipped else path
                files.append((read_sections(load_yaml(path, name.as_posix()), ("examples",), ()), False))
    for sections, in_draft in files:
        if "examples" in sections:
            yield from ((node, in_draft) for node in sections["examples"].items())


def _records(rows: list[list[str]]) -> object:
    import polars as pl

    return pl.DataFrame(rows[1:], schema=dict.fromkeys(rows[0], pl.String), orient="row")


def _chosen_rules(fields: Fields, timeline: Timeline, in_draft: bool) -> Timeline:
    ids = [amendment.id for amendment in timeline.library.amendments]
    without = [item.choice(ids) for item in fields["without"].items()] if "without" in fields else []
    known = read_date(fields["known_at"]) if "known_at" in fields else None
    chosen = [
        amendment
        for amendment in timeline.amendments
        if amendment.id not in without
        and (in_draft if amendment.is_draft else known is None or (amendment.made or 0) <= known)
    ]
    at = (
        read_instant(fields["rules_at"], timeline.schema.calendar.day_starts)
        if "rules_at" in fields
        else None
    )
    return Timeline(timeline.library, chosen, at)


def _trial(fields: Fields, facts: Facts, timeline: Timeline, reached: Reached) -> Trial:
    expected = fields["value" if "value" in fields else "error"]
    start, end = (fields[name].text() if name in fields else None for name in ("from", "to"))
    only = {
        key: [item.text() for item in fields[key].items()] for key in timeline.schema.keys if key in fields
    }
    selection = Selection(start=start, end=end, only=only)
    visited: Reached = set()
    try:
        # An example may quote a refusal, and must hold whether Python or the command runs it.
        with naming_flags():
            scope = resolve_scope(
                fields["amount"].text(), facts, Rules._of(timeline), selection, fitted=False
            )
            if window := finest_window(scope):
                scope = covering(scope, window)
            value = _value(scope, visited)
    except WemrulesError as error:
        got = str(error)
        wanted, said = (respelt(" ".join(text.split())) for text in (expected.text(), got))
        holds = "error" in fields and wanted in said
    else:
        got = value if isinstance(value, str) else exact_text(value)
        holds = "value" in fields and value == (
            expected.text() if isinstance(value, str) else _number(expected)
        )
    reached |= visited
    return Trial(
        example=fields["name"].text(),
        amount=fields["amount"].text(),
        place=str(expected.place),
        expected=expected.text(),
        got=got,
        holds=holds,
    )


def _number(node: Node) -> Fraction:
    top, slash, bottom = node.text().partition("/")
    numerator, denominator = plain_decimal(top), plain_decimal(bottom if slash else "1")
    if numerator is None or not denominator:
        raise node.error(f"'{node.text()}' is not an exact number", "write 1656, -2.5 or 100/3, with no unit")
    return numerator / denominator


def _value(scope: Scope, reached: Reached) -> Fraction | str:
    """The total, or the single value. For a requirement, the worst outcome."""
    evaluator = CoveringEvaluator(scope.context, reached)
    if scope.definition.is_requirement:
        statuses = {outcome.status for outcome in check_requirement(scope, evaluator, narrowed=False)}
        return next((status for status in (BREACHED, NOT_CHECKED, MET) if status in statuses), "not bound")
    grouping = Grouping(scope, scope.own_keys)
    settlement = Settlement(scope, grouping.types, evaluator=evaluator)
    values = grouping.totals(settlement).values
    # A formula that was split into lines was reached, though its value was never asked for whole.
    for definitions in scope.amount.reachable.values():
        reached.update(
            (d.formula, None) for d in definitions.values() if d.body in settlement.splitter.visited
        )
    if len(values) > 1:
        require_adds_up(scope, [])
    elif not len(values) and not settlement.splitter.visited:
        raise refusal(f"{scope.amount.asked} has no value for this selection")
    return values_of(scope, [values.total()])[0]
