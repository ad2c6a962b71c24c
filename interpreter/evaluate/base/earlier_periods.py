"""Which definition a call reaches: the one in force in the period that it is for."""

from functools import cache

from ...language import tree
from ...language.diagnostics import WemrulesError
from ...language.formula import Formula, Span
from ...language.looking_back import as_earlier, existence_test, is_absent, is_in_place, looks_back
from ...language.tree import Asks, Definition
from ...language.types import Kind
from ...runtime.options import option
from ...timeline.resolving import format_1
from ...timeline.resolving.rulebook import Rulebook


def why_supplied(own: Definition) -> str:
    """Why an earlier period's value is not worked out."""
    if is_absent(own):
        return "it was not in force in these periods, so it has no value"
    return "these periods come before the facts begin"


class EarlierPeriods:
    """`now` is always the rulebook of the formula that calls, and `then` that of the period called for.

    `guesses` gathers those that were made of format 1, and where. The `contrary` one is made the other way.
    `forgotten` has, for a test that format 1 implies, the amount whose count is lost if the test fails.
    """

    def __init__(self, contrary: format_1.Guess | None = None) -> None:
        self.contrary = contrary
        self.guesses: dict[format_1.Guess, tuple[Formula, Span]] = {}
        self.forgotten: dict[tree.Call, str] = {}
        self.reached = cache(self._reached)

    def _reached(
        self, call: tree.Call, caller: Definition, now: Rulebook, then: Rulebook
    ) -> tuple[Rulebook, Definition]:
        is_earlier = looks_back(call, caller)
        name, is_backdated = now.name_under(call.name, then), False
        if not name:
            name, is_backdated = self._inferred(call, caller, now, then)
        book = then if name else now
        own = book.definition(name or call.name)
        if own.signature != now.definition(call.name).signature:
            problem = f"{call.name} has other parameters or units in some periods that {caller.name} needs"
            hint = f"settle them apart, or use {option('rules_at')}"
            raise WemrulesError(caller.formula.problem(problem, call.span, hint=hint))
        is_number = own.type.kind is Kind.NUMBER
        is_part = is_earlier and caller.is_format_1 and format_1.names_a_part(book, own.name)
        if is_backdated or (name and is_part):
            own = format_1.in_place(book, own.name, is_term=call.is_term)
        elif not name:
            if not is_earlier and call.asks is Asks.VALUE:
                problem = f"{call.name} is not in force for every period that {caller.name} needs"
                raise WemrulesError(
                    caller.formula.problem(problem, call.span, hint=then.why_absent(call.name))
                )
            own = as_earlier(own, is_absent=True)
        elif is_earlier and (not is_number or own.takes_quantity or name in book.schema.facts):
            own = own if book.cycle(name) else as_earlier(own)
        if call.asks is Asks.VALUE:
            return book, own
        is_opened = call.is_term and is_in_place(own) and (is_number or is_backdated)
        further = format_1.anything_left(book, own.name, call.asks) if is_opened else None
        test = existence_test(own, call.asks, further)
        return book, as_earlier(test) if is_earlier else test

    def _inferred(
        self, call: tree.Call, caller: Definition, now: Rulebook, then: Rulebook
    ) -> tuple[str, bool]:
        """What format 1 makes of a name that `then` lacks: its former name, or whether it is backdated."""
        former = format_1.former_name(call.name, now, then)
        is_read = call.asks is not Asks.IN_FORCE and looks_back(call, caller)
        is_backdated = (
            not former and caller.is_format_1 and format_1.is_backdated(call.name, now, then, is_read=is_read)
        )
        if (former or is_backdated) and (guess := format_1.guess_behind(call.name, former, now, then)):
            place = caller.formula, call.span
            if former:
                renamer = now if guess.name == call.name else then
                place = renamer.definition(guess.name).formula, (0, len(guess.name))
            self.guesses.setdefault(guess, place)
            if guess == self.contrary:
                return "", False
        is_skipped = call.is_term and call.asks is Asks.EXISTS and not (former or is_backdated)
        if (is_skipped or call.asks is Asks.IN_FORCE) and (
            lost := format_1.forgotten(caller.name, now, then)
        ):
            self.forgotten[call] = lost
        return former, is_backdated
