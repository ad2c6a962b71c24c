"""Rules as data, evaluated exactly and with provenance.

The names in `__all__` are the public API; every submodule is private. They are imported on first
use, so that starting the command stays quick.
"""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from .analysis.check import Soundness, check
    from .analysis.comply import Compliance, Outcome, comply
    from .analysis.diff import diff
    from .analysis.diff_result import Diff
    from .analysis.drafting import draft
    from .analysis.examples import ExampleResults, run_examples
    from .analysis.explain import Explanation, explain
    from .analysis.history import Edition, history
    from .analysis.ledger import Ledger, ledger
    from .analysis.listing import Provision, provisions
    from .analysis.needs import Need, needs
    from .analysis.preview import Preview, preview
    from .analysis.probe.claims import probe_claim
    from .analysis.probe.results import Claim, Probe
    from .analysis.probe.versions import probe
    from .analysis.receipt import Receipt, with_receipt
    from .analysis.reconcile import Reconciliation, reconcile
    from .analysis.run import Result, run
    from .analysis.steps import Step
    from .analysis.verify import Verification, verify
    from .analysis.written_facts import write_example
    from .facts.source import Facts
    from .language.diagnostics import WemrulesError
    from .timeline.drafts import Draft
    from .timeline.findings import Finding
    from .timeline.selection import Rules

__version__ = "0.1.0"

__all__ = [
    "Claim",
    "Compliance",
    "Diff",
    "Draft",
    "Edition",
    "ExampleResults",
    "Explanation",
    "Facts",
    "Finding",
    "Ledger",
    "Need",
    "Outcome",
    "Preview",
    "Probe",
    "Provision",
    "Receipt",
    "Reconciliation",
    "Result",
    "Rules",
    "Soundness",
    "Step",
    "Verification",
    "WemrulesError",
    "check",
    "comply",
    "diff",
    "draft",
    "explain",
    "history",
    "ledger",
    "needs",
    "preview",
    "probe",
    "probe_claim",
    "provisions",
    "reconcile",
    "run",
    "run_examples",
    "verify",
    "with_receipt",
    "write_example",
]

_HOMES = {
    "analysis.check": ("Soundness", "check"),
    "analysis.comply": ("Compliance", "Outcome", "comply"),
    "analysis.diff": ("diff",),
    "analysis.diff_result": ("Diff",),
    "analysis.drafting": ("draft",),
    "analysis.examples": ("ExampleResults", "run_examples"),
    "analysis.explain": ("Explanation", "explain"),
    "analysis.history": ("Edition", "history"),
    "analysis.ledger": ("Ledger", "ledger"),
    "analysis.listing": ("Provision", "provisions"),
    "analysis.needs": ("Need", "needs"),
    "analysis.preview": ("Preview", "preview"),
    "analysis.probe.claims": ("probe_claim",),
    "analysis.probe.results": ("Claim", "Probe"),
    "analysis.probe.versions": ("probe",),
    "analysis.receipt": ("Receipt", "with_receipt"),
    "analysis.reconcile": ("Reconciliation", "reconcile"),
    "analysis.run": ("Result", "run"),
    "analysis.steps": ("Step",),
    "analysis.verify": ("Verification", "verify"),
    "analysis.written_facts": ("write_example",),
    "facts.source": ("Facts",),
    "language.diagnostics": ("WemrulesError",),
    "timeline.drafts": ("Draft",),
    "timeline.findings": ("Finding",),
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
