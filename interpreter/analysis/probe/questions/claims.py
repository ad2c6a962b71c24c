"""Does a property hold on any facts?"""

from itertools import groupby

from attrs import evolve

from ....language.diagnostics import Place
from ....language.formula import Formula
from ....timeline.model import BASE, Version
from ....timeline.resolving.timeline import Timeline
from ....timeline.selection import PathLike, Rules, timeline_of
from .. import require_solver
from ..scenarios.results import DEFAULT_TIMEOUT, FAILS, HOLDS, Claim, overall
from ..scenarios.saving import require_folder, saved
from .claim_parser import NAME, SOURCE, in_the_users_words, read_claim


def probe_claim(
    claim: str, *, rules: Rules | None = None, out: PathLike | None = None, timeout: float = DEFAULT_TIMEOUT
) -> Claim:
    """Tests a property on all facts for which it can be worked out.

    Args:
        claim: A yes/no formula, which may end in `where CONDITION`. Its letters stand for anything.
        rules: Unless they are held at one instant, the claim is tested under each version in turn.
        out: A folder to write each counterexample into, as a folder of facts.
        timeout: Seconds for each verdict, after which it is undecided.

    Raises:
        WemrulesError: z3 is not installed, or the claim or the rules are at fault.
    """
    require_solver(timeout)
    require_folder(out)
    from ..search.search_space import Ground, ProbedVersion
    from ..search.solving import Timer
    from .claim_check import rules_text, verdict

    chosen = timeline_of(rules)
    chosen.require_sound()
    formula, variables = read_claim(claim, [chosen.book(era) for era in chosen.eras])
    timeline = _with_claim(chosen, formula)
    problems = {era: timeline.book(era).problems([NAME]) for era in timeline.eras}
    sound = [era for era in timeline.eras if not problems[era]]
    if not sound:
        formulas = {each.name for version in chosen.library.versions for each in version.formulas}
        raise in_the_users_words(min(reversed(problems.values()), key=len), formulas)
    # With no period of its own, a claim has no date to choose its rules by, so each version is held in turn.
    is_timeless = timeline.book(sound[0]).definition(NAME).period_position is None

    def wording(era: int) -> set[Formula] | None:
        if problems[era]:
            return None
        return {own.formula for own in timeline.book(era).reachable([NAME]).values()}

    verdicts, notes, assumes = [], [], set[str]()
    for used, group in groupby(timeline.eras, wording):
        eras = list(group)
        span = timeline.era_span(eras[0])[0], timeline.era_span(eras[-1])[1]
        if used is None:
            notes.append(
                f"It is not tested under {rules_text(timeline, span)}: {problems[eras[0]][0].message}."
            )
            continue
        if is_timeless and timeline.boundaries:
            at = (
                timeline.boundaries[0] - timeline.schema.calendar.periods[0].size if eras[0] == 0 else span[0]
            )
            ground = Ground([ProbedVersion(Timeline(timeline.library, timeline.amendments, at), NAME)], at)
        else:
            ground = Ground([ProbedVersion(timeline, NAME, eras[0])], timeline.at, span)
        found = verdict(ground, rules_text(timeline, span), Timer(timeout))
        verdicts.append(evolve(found, scenario=found.scenario and saved(found.scenario, out)))
        assumes.update(ground.assumes)
    answer = overall([each.answer for each in verdicts], FAILS, HOLDS)
    return Claim(
        claim=claim,
        variables=variables,
        answer=answer,
        verdicts=tuple(verdicts),
        assumes=tuple(sorted(assumes)),
        notes=tuple(notes),
    )


def _with_claim(timeline: Timeline, formula: Formula) -> Timeline:
    """The claim as a base provision, so that it is checked and run like any other."""
    version = Version(SOURCE, BASE, "insert", "The claim.", "legible", Place(SOURCE), formulas=(formula,))
    library = evolve(timeline.library, base=(*timeline.library.base, version))
    return Timeline(library, timeline.amendments, timeline.at)
