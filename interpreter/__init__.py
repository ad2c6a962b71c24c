"""Rules as data, evaluated exactly and with provenance.

The names in `__all__` are the public API; every submodule is private. They are imported on first
use, so that starting the command stays quick.
"""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from .analysis.comply import Compliance, Outcome, comply
    from .analysis.examples import ExampleResults, run_examples
    from .analysis.explain import Explanation, explain
    from .analysis.listing import Provision, provisions
    from .analysis.needs import Need, needs
    from .analysis.run import Result, run
    from .analysis.steps import Step
    from .analysis.written_facts import write_example
    from .facts.source import Facts
    from .language.diagnostics import WemrulesError
    from .timeline.selection import Rules

__version__ = "0.1.0"

__all__ = [
    "Compliance",
    "ExampleResults",
    "Explanation",
    "Facts",
    "Need",
    "Outcome",
    "Provision",
    "Result",
    "Rules",
    "Step",
    "WemrulesError",
    "comply",
    "explain",
    "needs",
    "provisions",
    "run",
    "run_examples",
    "write_example",
]

_HOMES = {
    "analysis.comply": ("Compliance", "Outcome", "comply"),
    "analysis.examples": ("ExampleResults", "run_examples"),
    "analysis.explain": ("Explanation", "explain"),
    "analysis.listing": ("Provision", "provisions"),
    "analysis.needs": ("Need", "needs"),
    "analysis.run": ("Result", "run"),
    "analysis.steps": ("Step",),
    "analysis.written_facts": ("write_example",),
    "facts.source": ("Facts",),
    "language.diagnostics": ("WemrulesError",),
    "timeline.selection": ("Rules",),
}

if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        for module, names in _HOMES.items():
            if name in names:
                return getattr(import_module(f".{module}", __name__), name)
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")

    def __dir__() -> list[str]:
        return __all__
