"""The rules in force at one instant. Formulas are parsed and checked when first needed."""

from collections.abc import Iterable, Mapping, Sequence
from functools import cache, partial

from ...language.calendar import instant_text
from ...language.diagnostics import Diagnostic, WemrulesError, did_you_mean
from ...language.formula import ABSENT_REFERENCE, Formula
from ...language.reads import Reads, closure, reads
from ...language.schema import Schema
from ...language.syntax.parse_cache import parsed
from ...language.tree import Definition
from ...language.typecheck import cycles
from ...language.typecheck.checker import check
from ...language.typecheck.signatures import resolve_signature
from ..model import Version
from . import format_1
from .fallback_definitions import fallback_definitions
from .in_force import ProvisionInForce, from_when
from .shared_checks import SharedChecks


class Rulebook:
    """`provisions` includes repealed ones. `everything` is every version that the library knows."""

    def __init__(
        self,
        schema: Schema,
        provisions: Mapping[str, ProvisionInForce],
        everything: Sequence[Version],
        left_out: set[str],
    ) -> None:
        self.schema, self.provisions = schema, provisions
        self.everything, self._left_out = everything, left_out
        self._formulas: dict[str, list[tuple[Formula, Version]]] = {}
        for provision in provisions.values():
            if provision.in_force:
                for formula in provision.wording.formulas:
                    self._formulas.setdefault(formula.name, []).append((formula, provision.wording))
        for fallback in fallback_definitions(schema, everything, self._formulas):
            self._formulas[fallback.formulas[0].name] = [(fallback.formulas[0], fallback)]
        self._signatures: dict[str, Definition] = {}
        self._checked: dict[str, tuple[Definition | None, Sequence[Diagnostic]]] = {}
        self._sound: dict[str, Definition] = {}
        self._translated: dict[str, Definition] = {}
        self._shared = SharedChecks(schema, self._formulas, everything)
        self.cycle = cache(self._cycle)

    def names(self) -> Iterable[str]:
        return self._formulas.keys()

    def is_in_force(self, clause: str) -> bool:
        return clause in self.provisions and self.provisions[clause].in_force

    def ever_has(self, clause: str) -> bool:
        """Whether any version of the rules, chosen or not, has this provision."""
        return any(version.clause == clause for version in self.everything)

    def version(self, name: str) -> Version:
        """A test such as `rebate exists` has that of its amount."""
        return self._formulas[name.partition(" ")[0]][0][1]

    def name_of(self, amount: str) -> str | None:
        """The formula that a clause number or a name means. A clause means its first formula."""
        provision = self.provisions.get(amount)
        if provision is not None and provision.in_force and provision.wording.formulas:
            return provision.wording.formulas[0].name
        return amount if amount in self._formulas else None

    def signature(self, name: str) -> Definition | None:
        if name not in self._signatures and name in self._formulas:
            (formula, _), *others = self._formulas[name]
            definition = resolve_signature(parsed(formula), self.schema)
            if others:
                other, author = others[0]
                span = (0, len(name))
                hint = f"{other.context} defines it too; rename one, or replace the first provision"
                raise WemrulesError(
                    formula.problem(
                        f"{name} is defined twice",
                        span,
                        other.place(span),
                        hint=hint,
                        amendments=(author.amendment,),
                    )
                )
            self._signatures[name] = definition
        return self._signatures.get(name)

    def definition(self, name: str) -> Definition:
        """The checked definition. Raises if it, or anything that it uses, is at fault."""
        if name not in self._sound:
            if name not in self._formulas:
                raise WemrulesError(self.absence(name))
            if problems := self.problems([name]):
                raise WemrulesError(*problems)
        return self._sound[name]

    def checked(self, name: str) -> Definition | None:
        """The definition as far as it can be read, whatever its faults; None if it is not in force."""
        own = self.as_written(name)
        if own is None or own.formula.format != 1 or self._check(name)[1]:
            return own
        return self._translated.get(name) or self._translated.setdefault(name, format_1.translated(own, self))

    def as_written(self, name: str) -> Definition | None:
        """The same, before any translation from format 1."""
        return self._check(name)[0] if name in self._formulas else None

    def name_under(self, name: str, other: "Rulebook") -> str:
        """What other rules call an amount: the same, or a name that `continues` links it to, or nothing."""
        if name in other.names():
            return name
        links = [
            link
            for each in self.everything
            if each.amendment not in self._left_out
            for link in each.continues
        ]
        older = closure([name], lambda each: (old for new, old in links if new == each))
        # Once a renaming expires, the name that it gave is linked only through the one before it.
        linked = closure(older, lambda each: (new for new, old in links if old == each))
        former = (each for each in linked if each in older or each not in self._formulas)
        return next((each for each in former if each in other.names()), "")

    def _cycle(self, name: str) -> frozenset[str]:
        """The definitions through which one is carried from period to period, itself among them."""

        def used_by(user: str) -> list[str]:
            return self._reached(reads(self.as_written(user)).called)

        return frozenset(each for each in used_by(name) if name in used_by(each))

    def reachable(self, names: Iterable[str]) -> dict[str, Definition]:
        """These definitions and all that they use, as far as they can be read."""
        return {name: found for name in self._reached(names) if (found := self.checked(name))}

    def reads(self, names: Iterable[str]) -> Reads:
        """What these definitions read, directly or through the definitions that they use."""
        return reads(*self.reachable(names).values())

    def problems(self, names: Iterable[str] | None = None) -> list[Diagnostic]:
        """Every fault in these definitions and all that they use; by default, in the whole rulebook."""
        wanted = [name for name in (self.names() if names is None else names) if name not in self._sound]
        found = [problem for name in self._reached(wanted) for problem in self._check(name)[1]]
        definitions = self.reachable(wanted)
        found += cycles.find_cycles(definitions)
        if not found:
            self._sound.update(definitions)
        return list(dict.fromkeys(found))

    def why_absent(self, name: str) -> str:
        """Which instrument took away, or has yet to bring, a formula or a clause; "" if none ever has it."""
        return self.absence(name).hint

    def absence(self, name: str) -> Diagnostic:
        """The error for a formula that is not in force. Its `amendments` hold any that took it away."""

        def because(why: str, *cause: str) -> Diagnostic:
            return Diagnostic(
                f"{name} is not in force", hint=why, code=ABSENT_REFERENCE, names=(name,), amendments=cause
            )

        writers = [v for v in self.everything if v.clause == name or name in (f.name for f in v.formulas)]
        for writer in writers:
            provision = self.provisions.get(writer.clause)
            if provision is not None and provision.is_renumbered_or_expired:
                change = provision.latest
                if change.ends is not None:
                    return because(
                        f"{writer.clause} came with {change.amendment}, and is gone{from_when(change)}",
                        change.amendment,
                    )
                if writer.clause == name:
                    number = change.renumbered(name)
                    return because(
                        f"{name} was renumbered as {number} by {change.amendment}{from_when(change)}",
                        change.amendment,
                    )
            elif provision is not None and (not provision.in_force or provision.wording not in writers):
                change = provision.wording if provision.in_force else provision.latest
                if not provision.in_force or (writer.commences or 0) <= (change.commences or 0):
                    verb = "replaced without it" if provision.in_force else "repealed"
                    return because(
                        f"{writer.clause} was {verb} by {change.amendment}{from_when(change)}",
                        change.amendment,
                    )
        for writer in writers:
            if writer.formulas and writer.amendment in self._left_out:
                return because(f"it comes with {writer.amendment}, which is left out of these rules")
            if writer.formulas and writer.commences is not None:
                return because(
                    f"it comes with {writer.amendment}, which commences {instant_text(writer.commences)}"
                )
        return because("")

    def _reached(self, names: Iterable[str]) -> list[str]:
        """Those in force, of these names and all that their formulas use."""
        reached = closure(names, lambda name: reads(self.as_written(name)).called)
        return [name for name in reached if name in self._formulas]

    def _check(self, name: str) -> tuple[Definition | None, Sequence[Diagnostic]]:
        if name not in self._checked:
            try:
                self._check_continues(name)
                # If two threads check one formula at once, both go on with the first result.
                self._checked.setdefault(name, self._shared.checked(name, partial(self._check_afresh, name)))
            except WemrulesError as error:
                self._checked[name] = None, error.diagnostics
        return self._checked[name]

    def _check_afresh(self, name: str) -> tuple[Definition, Sequence[Diagnostic]]:
        signature = self.signature(name)
        assert signature is not None
        return check(signature, self.schema, self)

    def _check_continues(self, name: str) -> None:
        if (old := dict(self.version(name).continues).get(name)) and (own := self.signature(name)):
            known = {formula.name for each in self.everything for formula in each.formulas} - {own.name}
            if old not in known:
                message = f"{own.name} continues {old}, but no other amount has that name"
                hint = did_you_mean(old, sorted(known))
                raise WemrulesError(own.formula.problem(message, (0, len(own.name)), hint=hint))
