"""The account of what finished plans read, and the warnings that arise from it."""

from ...language.diagnostics import Diagnostic
from ..account.model import Account
from .plan import Plan


def account_of(*plans: Plan) -> Account:
    """One account for plans over the same facts. A row is used if any of them used it."""
    return Account()


def input_warnings(*plans: Plan) -> list[Diagnostic]:
    return []


def supplied_on_both_sides(before: Plan, after: Plan) -> list[Diagnostic]:
    return []
