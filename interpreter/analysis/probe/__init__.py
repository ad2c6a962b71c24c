"""What wording can do on any facts, found with the z3 solver.

`versions`, `claims` and `hazards` are the ways in. They import z3 only when they are called.
"""

import math
from importlib.util import find_spec

from ...language.diagnostics import refusal


def is_available() -> bool:
    """Whether the `probe` extra is installed."""
    return find_spec("z3") is not None


def require_solver(timeout: float) -> None:
    if not is_available():
        raise refusal(
            "probe needs the z3 solver, which is not installed",
            hint='in a checkout run `pip install ".[probe]"`, or anywhere `pip install z3-solver`',
        )
    if not 0 < timeout < math.inf:
        raise refusal(f"the time limit must be a number of seconds above zero, but is {timeout:g}")
