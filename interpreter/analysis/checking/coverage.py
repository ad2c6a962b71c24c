"""Which formulas, branches and limbs an evaluation reaches."""

from collections.abc import Iterator, Sequence

from attrs import frozen

from ...evaluate.base.context import Context
from ...evaluate.base.exact import Exact
from ...evaluate.base.vectors import Environment, Frame, Marks, Vector
from ...evaluate.columns.evaluator import ColumnEvaluator
from ...language import tree
from ...language.constructs import LIMITING
from ...language.formula import Formula, Span
from ...language.reads import reads
from ...language.syntax.parse_cache import parsed
from ...timeline.model import Version

# A formula as a whole has no span.
Reached = set[tuple[Formula, Span | None]]


@frozen
class Unreached:
    """A formula, branch or limb that no example reaches. `kind` says which, and `text` quotes it."""

    clause: str
    amendment: str
    kind: str
    text: str
    place: str


class CoveringEvaluator(ColumnEvaluator):
    def __init__(self, context: Context, reached: Reached) -> None:
        super().__init__(context)
        self.reached = reached

    def value(self, node: tree.Expression, frame: Frame, env: Environment) -> Vector:
        if frame.size and node is env.definition.body:
            self.reached.add((env.definition.formula, None))
        return super().value(node, frame, env)

    def branches(
        self, node: tree.Choice, frame: Frame, env: Environment
    ) -> tuple[list[tuple[Frame, tree.Expression]], Marks]:
        taken, marks = super().branches(node, frame, env)
        self.reached.update((env.definition.formula, branch.written) for _, branch in taken)
        return taken, marks

    def operate(
        self, node: tree.Operation, operands: Sequence[Vector], frame: Frame, env: Environment
    ) -> Vector:
        result = super().operate(node, operands, frame, env)
        if node.operator not in LIMITING:
            return result
        for limb, operand in zip(node.arguments, operands, strict=True):
            gap = operand.data - result.data
            binds = Vector((gap.values if isinstance(gap, Exact) else gap) == 0, result.marks)
            if binds.where_is(True).any():
                self.reached.add((env.definition.formula, limb.written))
        return result


def targets(version: Version) -> Iterator[tuple[Formula, Span | None, str]]:
    """All that examples should reach in one version, each with its kind."""
    for formula in version.formulas:
        yield formula, None, "formula"
        for node in reads(parsed(formula)).nodes:
            if isinstance(node, tree.Choice) and node.row:
                yield formula, node.then.written, "row"
                if node.row.is_last and not tree.is_no_row(node.otherwise):
                    yield formula, node.otherwise.written, "row"
            elif isinstance(node, tree.Choice):
                yield formula, node.then.written, "then"
                yield formula, node.otherwise.written, "else"
            elif isinstance(node, tree.Operation) and node.operator in LIMITING:
                yield from ((formula, limb.written, "limb") for limb in node.children)


def unreached(versions: Sequence[Version], reached: Reached) -> Iterator[Unreached]:
    """A formula that is never reached stands for its branches too."""
    for version in versions:
        for formula, span, kind in dict.fromkeys(targets(version)):
            if (formula, span) not in reached and (span is None or (formula, None) in reached):
                text = formula.name if span is None else formula.quote(span)
                yield Unreached(
                    version.clause, version.amendment, kind, text, str(formula.place(span or (0, 1)))
                )
