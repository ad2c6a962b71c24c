"""What a probe returns."""

from collections.abc import Mapping, Sequence
from fractions import Fraction
from typing import TYPE_CHECKING, Any

from attrs import field, frozen

from ....runtime.json_values import json_fields
from ...results.records import records_frame

if TYPE_CHECKING:
    import polars as pl

CAN, CANNOT, HOLDS, FAILS, UNDECIDED = "can", "cannot", "holds", "fails", "undecided"
GAIN, LOSS, CHANGE, COUNTEREXAMPLE = "gain", "loss", "change", "counterexample"
DEFAULT_TIMEOUT = 10.0


@frozen
class Figure:
    """One value in a scenario, as the evaluator gave it.

    Attributes:
        label: `before`, `after`, or the part of a claim that it is the value of.
        value: Exact; text if it is not a number; None if there is none.
        shown: The value with its unit, or why there is none.
    """

    label: str
    value: Fraction | str | None
    shown: str


@frozen
class Scenario:
    """Synthetic facts that show something, which the evaluator has confirmed.

    Attributes:
        kind: `gain` if the amount rises, `loss` if it falls, `change` otherwise, or `counterexample`.
        amount: The clause number or name to explain. It is "" for a claim that uses only facts.
        subject: Whose amount it is, and for when, as `only` takes them. Two of one kind are joined by `/`.
        figures: The amount before and after, or the parts of a claim.
        tables: Each table's header and rows.
        rules_at: The instant of the rules before and after, or of a claim's. "" is each period's own.
        unusual: The columns that have a value outside their usual range.
        together_with: Other changed provisions, if the difference is not this one's alone.
        folder: Where the tables were written, or "".
        outcome: For the subject, `gain` or `loss` if the rulebook says who pays the amount; otherwise "".
    """

    kind: str
    amount: str
    subject: Mapping[str, str]
    figures: tuple[Figure, ...]
    tables: Mapping[str, list[list[str]]] = field(repr=False)
    rules_at: tuple[str, ...] = ()
    unusual: tuple[str, ...] = ()
    together_with: tuple[str, ...] = ()
    folder: str = ""
    outcome: str = ""


@frozen
class Answer:
    """Whether one changed provision, or several that only work together, can change an amount.

    Attributes:
        clauses: The provisions.
        amendments: The amendments that changed them.
        answer: `can`, `cannot` or `undecided`.
        detail: The bounds under which it cannot, or why it is undecided. With `can`, the same for a
            direction that has no scenario.
        scenarios: With `can`, at most one of each kind.
        is_bounded: With `cannot`, whether that was shown only for a few members or periods.
        bounds: With `cannot`, the members and periods that it was shown for.
    """

    clauses: tuple[str, ...]
    amendments: tuple[str, ...]
    answer: str
    detail: str = ""
    scenarios: tuple[Scenario, ...] = ()
    is_bounded: bool = False
    bounds: str = ""


class _Document:
    def to_dict(self) -> dict[str, Any]:
        """The same as `probe --format json` gives."""
        return json_fields(self)


@frozen
class Probe(_Document):
    """What the difference between two versions of the rules can do to one amount.

    Attributes:
        amount: The formula's name.
        clause: The provision that defines it.
        before: The first version, in words.
        after: The second version, in words.
        changed_by: The amendments that were left out of the first version, if that is how they differ.
        is_of_drafts: Whether those are all of the drafts, and nothing else.
        left_out: Amendments that commence with those but apply after them, and so are in neither version.
        answer: `can` if any provision can change it, `cannot` if none can, otherwise `undecided`.
        answers: One for each changed provision that the amount uses. If no amount was named, those
            that reach it only through another amount of money may be left to that one.
        untouched: The amount's own paragraphs that use no changed formula.
        assumes: The declared limits on facts that every `cannot` relies on.
        notes: What else a reader should know, such as wording that is never in force.
    """

    amount: str
    clause: str
    before: str
    after: str
    changed_by: tuple[str, ...]
    is_of_drafts: bool
    left_out: tuple[str, ...]
    answer: str
    answers: tuple[Answer, ...]
    untouched: tuple[str, ...]
    assumes: tuple[str, ...]
    notes: tuple[str, ...]

    @property
    def scenarios(self) -> tuple[Scenario, ...]:
        return tuple(scenario for answer in self.answers for scenario in answer.scenarios)

    def to_frame(self) -> "pl.DataFrame":
        """A row for each answer, without its `scenarios`."""
        return records_frame(Answer, self.answers, leave_out=["scenarios"])


@frozen
class Verdict:
    """Whether a claim holds under one version of the rules.

    Attributes:
        rules: The version, in words.
        answer: `holds`, `fails` or `undecided`.
        detail: The bounds under which it holds, or why it is undecided.
        scenario: Facts on which it fails.
        is_bounded: With `holds`, whether that was shown only for a few members or periods.
        bounds: With `holds`, the members and periods that it was shown for.
    """

    rules: str
    answer: str
    detail: str = ""
    scenario: Scenario | None = None
    is_bounded: bool = False
    bounds: str = ""


@frozen
class Claim(_Document):
    """Whether a property holds on any facts.

    Attributes:
        claim: The formula as it was given.
        variables: What each of its letters stands for.
        answer: `fails` if it fails under any version, `holds` if it holds under all, otherwise `undecided`.
        verdicts: One for each date range in which the formulas that it uses stay the same.
        assumes: The declared limits on facts that `holds` relies on.
        notes: What else a reader should know.
    """

    claim: str
    variables: Mapping[str, str]
    answer: str
    verdicts: tuple[Verdict, ...]
    assumes: tuple[str, ...]
    notes: tuple[str, ...]

    def to_frame(self) -> "pl.DataFrame":
        """A row for each verdict, without its `scenario`."""
        return records_frame(Verdict, self.verdicts, leave_out=["scenario"])


def overall(answers: Sequence[str], found: str, shown: str) -> str:
    return found if found in answers else UNDECIDED if UNDECIDED in answers else shown


def sentence(text: str) -> str:
    """A name from a formula keeps its case."""
    return f"{text[:1].upper()}{text[1:]}." if text.split()[0].isalpha() else f"{text}."
