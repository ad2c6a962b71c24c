"""Faults that leave a formula with no value."""

from ...language import tree
from .vectors import Environment, Frame


def outside_guard(definition: tree.Definition) -> str:
    return f"{definition.name} is used where it does not exist"


def ways_without(name: str) -> str:
    """How a formula says what to do where an amount does not exist."""
    call = f"{name}(...)"
    return (
        f"to leave it out of a sum or average, add `where {call} exists`; "
        f"to count it as zero, write `(if {call} exists then {call} else 0)`"
    )


class Unworkable(Exception):
    """A formula has no value for one row. It holds what the tracing evaluator needs to show why."""

    def __init__(self, reason: str, node: tree.Expression, frame: Frame, row: int, env: Environment) -> None:
        super().__init__(reason)
        self.reason, self.node, self.book, self.definition = reason, node, env.book, env.definition
        self.variables = {name: frame.one(slot, row) for name, slot in env.slots.items()}
