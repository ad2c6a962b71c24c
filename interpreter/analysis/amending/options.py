"""Several drafts, or several values of a figure, side by side against one baseline."""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from decimal import Decimal
from functools import partial
from itertools import product
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any

from attrs import evolve, field, frozen

from ...language.diagnostics import Diagnostic, prefixed, refusal, warning
from ...runtime import progress
from ...runtime.acknowledgements import advice
from ...runtime.json_values import json_fields
from ...runtime.options import option
from ...timeline.loading.rule_files import FORMAT
from ...timeline.model import Amendment
from ...timeline.resolving.drafts import Draft, DraftLike, Drafts
from ...timeline.resolving.timeline import Timeline
from ...timeline.selection import Rules, When
from ..account.model import Account
from ..compare.diff_result import Diff
from ..compare.effects import Effect, Labelled, effect_on
from ..compare.review import acknowledged_in, is_among, joint_account
from ..compare.versions import Question
from ..scope.amounts import amount_in
from ..scope.arguments import FactsLike, Keys, Only, Selection
from .baseline import find_subject, sides_of, turn_of
from .preview import Preview, preview_of, question_of
from .varying import with_values

if TYPE_CHECKING:
    import polars as pl

Figure = str | int | Decimal
_MOST_OPTIONS = 50
# The draft that holds the values, when no other is given.
VARIED = "VARIED"
_EMPTY = Draft(f"format: {FORMAT}\nid: {VARIED}\nprovisions: {{}}\n")


@frozen
class PreviewedOption:
    """One alternative.

    Attributes:
        label: The draft's id, or `NAME=V` for a value, or both if there are several of each.
        preview: What it changes. It has an effect for each amount that any of the options moves.
        alone: Its preview against the rules that it finds, if it commences before another option and the
            amendments in between alter its effect. The shared baseline has those amendments.
    """

    label: str
    preview: Preview
    alone: Preview | None = None

    def diff(self, amount: str) -> Diff | None:
        """None if the amount cannot be worked out under this option, or does not exist with it or without."""
        return next((each.diff for each in self.preview.effects or () if each.amount == amount), None)


@frozen
class OptionsPreview:
    """Alternatives, each set against the same baseline.

    Attributes:
        baseline: The rules without any of them, in words.
        options: In the order given.
        amounts: The amounts that were worked out for any of them, the most prominent first.
        warnings: What a reader of the effects should know. One that some options lack names the others.
        diagnostics: The same warnings as records with codes, and any that were acknowledged.
        account: What was read from the facts, and what was left out; None without facts.
    """

    baseline: str
    options: tuple[PreviewedOption, ...]
    amounts: tuple[str, ...]
    warnings: tuple[str, ...]
    account: Account | None = field(default=None, eq=False, repr=False)
    diagnostics: tuple[Diagnostic, ...] = field(default=(), repr=False)

    def to_frame(self) -> "pl.DataFrame":
        """The rows of each option's preview, with its label in `option`."""
        import polars as pl

        frames = [each.preview.to_frame().with_columns(option=pl.lit(each.label)) for each in self.options]
        return pl.concat(frames, how="diagonal_relaxed").select(pl.exclude("option"), "option")

    def to_dict(self) -> dict[str, Any]:
        """The same as `preview --format json` gives for several options."""
        return {
            "baseline": self.baseline,
            "amounts": list(self.amounts),
            "options": [
                {"option": each.label, **each.preview.to_dict(), "alone": each.alone and each.alone.to_dict()}
                for each in self.options
            ],
            **json_fields(self, ["baseline", "amounts", "options"]),
        }


def preview_options(
    amendments: Drafts = (),
    facts: FactsLike | None = None,
    *,
    vary: Mapping[str, Sequence[Figure]] | None = None,
    rules: Rules | None = None,
    from_commencement: bool = False,
    amounts: str | Sequence[str] = (),
    by: Keys | None = None,
    start: When | None = None,
    end: When | None = None,
    only: Only | None = None,
) -> OptionsPreview:
    """Previews drafts as alternatives: each alone, against the rules with none of them. Facts are read once.

    Args:
        amendments: Each is a draft's file, a `Draft`, or the id of one in `rules`.
        vary: Values for definitions that have no parameters, such as `{"price": ["40", "60"]}`. A bare number
            takes the definition's unit. Each amendment is tried with each value; with none, the rules are.

    The other arguments are those of `preview`.
    """
    given = [amendments] if isinstance(amendments, Draft | str | PathLike) else list(amendments)
    alternatives = _alternatives(given, _settings(vary or {}), rules or Rules())
    asked = question_of(facts, Selection(start=start, end=end, only=only), narrows=bool(amounts or by))
    turn = max(turn_of(subject) for _, subject in alternatives.values())
    if from_commencement and not given:
        raise refusal(
            "a value has no commencement", hint="put its clause in a draft that has one, and vary that"
        )
    previewed = partial(preview_of, asked=asked, from_commencement=from_commencement, amounts=amounts, by=by)
    found: dict[str, Preview] = {}
    for label, (timeline, subject) in alternatives.items():
        progress.report("Previewing the options", len(found), len(alternatives))
        found[label] = previewed(timeline, subject, turn=turn)
    worked = {e.amount: e.diff for each in found.values() for e in each.effects or () if e.diff}
    options = []
    for label, (timeline, subject) in alternatives.items():
        own, alone = found[label], None
        if asked is not None and own.effects is not None:
            sides = sides_of(timeline, subject, turn, from_commencement=from_commencement)
            its_own = sides_of(timeline, subject, turn_of(subject), from_commencement=from_commencement)
            if its_own[0][1].starts != sides[0][1].starts:
                alone = previewed(timeline, subject)
                alone = alone if _moves(alone) != _moves(own) else None
            lacking = [diff for name, diff in worked.items() if name not in (e.amount for e in own.effects)]
            own = evolve(own, effects=(*own.effects, *_further_effects(lacking, asked, sides)))
        options.append(PreviewedOption(label=label, preview=own, alone=alone))
    diffs = [effect.diff for each in options for effect in each.preview.effects or () if effect.diff]
    timeline, subject = next(iter(alternatives.values()))
    (baseline, _), _ = sides_of(timeline, subject, turn, from_commencement=from_commencement, is_shared=True)
    return OptionsPreview(
        baseline=baseline,
        options=tuple(options),
        amounts=tuple(worked),
        **advice(acknowledged_in(diffs, [*_warnings(options), *_unlike_baselines(options, worked)])),
        account=joint_account(diffs),
    )


def _settings(vary: Mapping[str, Sequence[Figure]]) -> list[dict[str, str]]:
    """Every combination of the values."""
    texts = {}
    for name, values in vary.items():
        listed = [values] if isinstance(values, Figure | float) else list(values)
        if not listed or any(isinstance(each, float) for each in listed):
            raise refusal(f"{option('vary')} needs values for {name}, as text, whole numbers or decimals")
        texts[name] = dict.fromkeys(f"{v:f}" if isinstance(v, Decimal) else str(v).strip() for v in listed)
    return [dict(zip(texts, values, strict=True)) for values in product(*texts.values())]


def _alternatives(
    given: Sequence[DraftLike], settings: Sequence[Mapping[str, str]], rules: Rules
) -> dict[str, tuple[Timeline, Amendment]]:
    if not given and not settings[0]:
        raise refusal("there are no options to compare", hint=f"give some drafts, or {option('vary')}")
    if (count := max(len(given), 1) * len(settings)) > _MOST_OPTIONS:
        raise refusal(f"that makes {count:,} options, and at most {_MOST_OPTIONS} can be compared at once")
    subjects = [find_subject(each, rules) for each in given or [_EMPTY]]
    rivals, found = [subject for _, subject in subjects], {}
    for name, (timeline, subject) in zip(_names(rivals), subjects, strict=True):
        kept = [each for each in timeline.amendments if each is subject or each not in rivals]
        alone = Timeline(timeline.library, kept, timeline.at, known=timeline.known)
        for values in settings:
            words = [f"{key}={value}" for key, value in values.items()]
            if len(given) > 1 or not values:
                words.insert(0, name)
            found[" ".join(words)] = with_values(alone, subject, values) if values else (alone, subject)
    return found


def _names(subjects: Sequence[Amendment]) -> list[str]:
    """Drafts that were copied from one another often share an id, and are then told apart by their files."""
    ids = Counter(each.id for each in subjects)
    for source in (lambda file: Path(file).name, str):
        names = [
            f"{each.id} ({source(each.place.file)})" if ids[each.id] > 1 else each.id for each in subjects
        ]
        if len(set(names)) == len(names):
            return names
    raise refusal(f"{ids.most_common()[0][0]} is given twice", hint="give each option an `id` of its own")


def _further_effects(others: Iterable[Diff], asked: Question, sides: Sequence[Labelled]) -> Iterator[Effect]:
    """Amounts that another option moves, so that every option has a figure for each."""
    for other in (each for each in others if any(amount_in(side, each.amount).names for _, side in sides)):
        yield effect_on(other.amount, other.clause, asked, sides[0], sides[1], other.by)


def _moves(found: Preview) -> dict[str, object]:
    """The changes in each amount that may move."""
    return {
        each.amount: each.diff
        and {r.keys: r.change or r.after for r in (each.diff.offsetting or each.diff).rows.changed}
        for each in found.effects or ()
        if not each.diff or each.diff.is_changed
    }


def _warnings(options: Sequence[PreviewedOption]) -> Iterator[Diagnostic]:
    for each in (each for each in options if each.alone):
        yield warning(
            f"the baseline has amendments that commence after {each.label}, and they alter its effect",
            code="option-overtaken",
            hint=f"preview it alone, or with {option('from_commencement')}",
            amendments=(each.preview.amendment,),
        )
    for found in (found for each in options for found in each.preview.diagnostics):
        labels = [each.label for each in options if is_among(found, each.preview.diagnostics)]
        yield found if len(labels) == len(options) else prefixed(", ".join(labels), found)


def _unlike_baselines(options: Sequence[PreviewedOption], amounts: Iterable[str]) -> Iterator[Diagnostic]:
    """An option that reads a further table may cover further days."""
    for amount in amounts:
        diffs = (each.diff(amount) for each in options)
        if len({diff.total.before or 0 for diff in diffs if diff and diff.total}) > 1:
            yield warning(
                f"the options do not start from the same {amount}, as their facts cover different days",
                code="unlike-baselines",
                hint=f"choose the days with {option('start')} and {option('end')}",
                names=(amount,),
            )
