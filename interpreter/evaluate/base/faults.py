"""Faults that leave a formula with no value."""

from ...language import tree
from .vectors import Environment, Frame


def outside_guard(definition: tree.Definition) -> str:
    return f"{definition.name} is used where it does not exist"


class Unworkable(Exception):
    """A formula has no value for one row. It holds what the tracing evaluator needs to show why."""

    def __init__(self, reason: str, node: tree.Expression, frame: Frame, row: int, env: Environment) -> None:
        super().__init__(reason)
        self.reason, self.node, self.book, self.definition = reason, node, env.book, env.definition
        self.variables = {name: frame.one(slot, row) for name, slot in env.slots.items()}
