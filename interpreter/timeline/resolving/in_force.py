"""What each change, taken in legal order, leaves of the provisions."""

import hashlib
import json
import re
from collections.abc import Iterable

from attrs import frozen

from ...language.calendar import instant_text
from ...language.formula import one_line
from ..model import Version, is_within, legal_order, those_within


@frozen
class ProvisionInForce:
    """`wording` owns the formula. `latest` is the last change to it, such as a rewording or a repeal.

    `trail` holds the changes that made it, under this number or an earlier one, less any that have expired.
    It `is_renumbered_or_expired` once its wording has moved to another number, or has expired with no
    earlier wording to return to.
    """

    wording: Version
    latest: Version
    trail: tuple[Version, ...] = ()
    is_renumbered_or_expired: bool = False

    @property
    def in_force(self) -> bool:
        return self.latest.action != "repeal" and not self.is_renumbered_or_expired

    @property
    def summary(self) -> str:
        """That of its wording, unless a rewording has restated it since.

        A rewording's summary may only say what changed, so by default it displaces none of a formula or list.
        """
        is_prose = not self.wording.formulas and self.wording.lists is None
        said = (
            each
            for each in reversed(self.trail)
            if each.sets_wording or each.restates or (is_prose and each.action == "reword")
        )
        return next(said, self.wording).summary

    @property
    def text(self) -> str:
        """Its legal wording, if the last change to its words gives that."""
        said = (each for each in reversed(self.trail) if each.action not in ("renumber", "reprint"))
        return next(said, self.latest).text

    @property
    def fingerprint(self) -> str:
        """It changes with any word of the provision, but not with its layout or its comments."""
        return self.fingerprint_with(one_line(self.wording.formula_text))

    def fingerprint_with(self, formula_text: str) -> str:
        formula = re.findall(r"[\w.]+|\S", formula_text)
        parts = [self.summary, self.text, formula, self.wording.lists, self.wording.adds_over]
        return hashlib.sha256(json.dumps(parts).encode()).hexdigest()[:12]


def apply_change(provisions: dict[str, ProvisionInForce], change: Version) -> bool:
    """Applies one change, unless it has nothing to act on."""
    if change.ends is not None:
        return _expire(provisions, change)
    current = provisions.get(change.clause)
    if change.action not in ("repeal", "renumber"):
        if (changed := _after(current, change)) is not None:
            provisions[change.clause] = changed
        return changed is not None
    if current is None or not current.in_force:
        return False
    parts = {c: provisions[c] for c in those_within(provisions, change.clause) if provisions[c].in_force}
    if change.action == "renumber":
        if any(provisions[c].in_force for c in those_within(provisions, change.new_number)):
            return False
        provisions.update({c: ProvisionInForce(held.wording, change, (), True) for c, held in parts.items()})
    for clause, held in parts.items():
        provisions[change.renumbered(clause) if change.new_number else clause] = _after(held, change) or held
    return True


def _after(held: ProvisionInForce | None, change: Version) -> ProvisionInForce | None:
    """One provision after a change, or None if the change has nothing to act on."""
    if (held is not None and held.in_force) == (change.action == "insert"):
        return None
    if held is None or change.sets_wording:
        return ProvisionInForce(change, change, (*(held.trail if held else ()), change))
    if change.action == "reprint":
        return held
    wording = change.carried(held.wording) if change.new_number else held.wording
    return ProvisionInForce(wording, change, (*held.trail, change))


def _expire(provisions: dict[str, ProvisionInForce], expiry: Version) -> bool:
    """Leaves each provision as it would be if the change that expires had not been made."""
    touched = {clause: held for clause, held in provisions.items() if expiry.ends in held.trail}
    for clause, held in touched.items():
        rebuilt = None
        for change in (each for each in held.trail if each is not expiry.ends):
            if rebuilt is not None and change.action == "insert":
                # It was put in while the provision was repealed, and is the later wording.
                rebuilt = ProvisionInForce(change, change, (*rebuilt.trail, change))
            else:
                rebuilt = _after(rebuilt, change) or rebuilt
        provisions[clause] = rebuilt or ProvisionInForce(held.wording, expiry, (), True)
        if rebuilt is not None and rebuilt.in_force and not held.in_force:
            _follow_its_whole(provisions, clause, held.latest)
    return bool(touched)


def _follow_its_whole(provisions: dict[str, ProvisionInForce], clause: str, repeal: Version) -> None:
    """Gives a part whose `repeal` has expired each later repeal or renumbering of the clause above it."""
    changes = dict.fromkeys(change for held in provisions.values() for change in held.trail)
    since = (
        c for c in changes if c.action in ("repeal", "renumber") and legal_order(c) >= legal_order(repeal)
    )
    for change in sorted(since, key=legal_order):
        held = provisions[clause]
        if change is repeal or change in held.trail or not is_within(clause, change.clause):
            continue
        if clause != change.clause and (changed := _after(held, change)):
            if change.new_number:
                provisions[clause] = ProvisionInForce(held.wording, change, (), True)
                clause = change.renumbered(clause)
            provisions[clause] = changed


def provisions_after(base: Iterable[Version], changes: Iterable[Version]) -> dict[str, ProvisionInForce]:
    provisions = {version.clause: ProvisionInForce(version, version, (version,)) for version in base}
    for change in changes:
        apply_change(provisions, change)
    return provisions


def from_when(change: Version) -> str:
    return "" if change.commences is None else f" from {instant_text(change.commences)}"
