"""Rules as data, evaluated exactly and with provenance.

The names in `__all__` are the public API; every submodule is private. They are imported on first
use, so that starting the command stays quick.
"""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from .analysis.amending.draft import draft
    from .analysis.amending.preview import Preview, preview
    from .analysis.audit.ledger import Ledger, ledger
    from .analysis.audit.reconcile import Reconciliation, reconcile
    from .analysis.browse.history import Edition, history
    from .analysis.browse.needs import Need, needs
    from .analysis.browse.provisions import Provision, provisions
    from .analysis.checking.check import Soundness, check
    from .analysis.checking.comply import Compliance, Outcome, comply
    from .analysis.checking.examples import ExampleResults, run_examples
    from .analysis.compare.diff import diff
    from .analysis.compare.diff_result import Diff
    from .analysis.derivation.steps import Step
    from .analysis.probe.questions.claims import probe_claim
    from .analysis.probe.questions.versions import probe
    from .analysis.probe.scenarios.results import Claim, Probe
    from .analysis.receipts.receipt import Receipt, with_receipt
    from .analysis.receipts.verify import Verification, verify
    from .analysis.running.explain import Explanation, explain
    from .analysis.running.run import Result, run
    from .analysis.samples.inline_facts import write_example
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
    "analysis.checking.check": ("Soundness", "check"),
    "analysis.checking.comply": ("Compliance", "Outcome", "comply"),
    "analysis.compare.diff": ("diff",),
    "analysis.compare.diff_result": ("Diff",),
    "analysis.amending.draft": ("draft",),
    "analysis.checking.examples": ("ExampleResults", "run_examples"),
    "analysis.running.explain": ("Explanation", "explain"),
    "analysis.browse.history": ("Edition", "history"),
    "analysis.audit.ledger": ("Ledger", "ledger"),
    "analysis.browse.provisions": ("Provision", "provisions"),
    "analysis.browse.needs": ("Need", "needs"),
    "analysis.amending.preview": ("Preview", "preview"),
    "analysis.probe.questions.claims": ("probe_claim",),
    "analysis.probe.scenarios.results": ("Claim", "Probe"),
    "analysis.probe.questions.versions": ("probe",),
    "analysis.receipts.receipt": ("Receipt", "with_receipt"),
    "analysis.audit.reconcile": ("Reconciliation", "reconcile"),
    "analysis.running.run": ("Result", "run"),
    "analysis.derivation.steps": ("Step",),
    "analysis.receipts.verify": ("Verification", "verify"),
    "analysis.samples.inline_facts": ("write_example",),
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
