"""What a probe found, as text or rows."""

import shlex
from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction
from itertools import groupby

from ..analysis.probe.scenarios.results import (
    CAN,
    CANNOT,
    FAILS,
    HOLDS,
    UNDECIDED,
    Answer,
    Claim,
    Probe,
    Scenario,
)
from ..language.numbers import exact_text, respelt
from .results import heading
from .terminal import width, wrapped

COLUMNS = (
    "amount",
    "clause",
    "amendment",
    "answer",
    "detail",
    "kind",
    "subject",
    "before",
    "after",
    "folder",
)
CLAIM_COLUMNS = ("rules", "answer", "detail", "subject", "values", "folder")
_VERDICTS = {CAN: "CAN change it", CANNOT: "CANNOT change it", UNDECIDED: "UNDECIDED"}
_KINDS = {"gain": "It rises", "loss": "It falls", "change": "It changes", "counterexample": "It fails"}
_WITHIN = " within these bounds"
_MOST_ROWS = 12

# Words to pass on to a suggested command, such as ["--without", "X"].
Options = Sequence[str]


def probes_text(
    probes: Sequence[Probe], options: Options = (), titles: Mapping[str, str] | None = None
) -> Iterator[str]:
    """Scenarios that were written to a folder are followed by the commands that replay them."""
    if not probes:
        yield "The two versions have the same formulas, so no amount can change."
        return
    sides = None
    for probe in probes:
        if sides != (probe.before, probe.after):
            yield from [""] * bool(sides)
            yield from (*wrapped(probe.before, "Before: "), *wrapped(probe.after, "After:  "))
            sides = probe.before, probe.after
        yield from ("", heading(probe.amount, probe.clause, (titles or {}).get(probe.amount, "")))
        if not probe.answers:
            yield from (
                "",
                "CANNOT change on any facts: every formula that it uses is the same in both versions.",
            )
        for answer in probe.answers:
            yield from ("", *_answer_text(probe, answer, options))
        if probe.untouched:
            yield from (
                "",
                *wrapped(f"{', '.join(probe.untouched)} cannot change, using no changed formula."),
            )
        for note in probe.notes:
            yield from ("", *wrapped(note, "Note: "))
    if relying := [p for p in probes if any("hown for" in each.detail for each in p.answers)]:
        yield from ("", *_assumptions(sorted({limit for probe in relying for limit in probe.assumes})))


def _answer_text(probe: Probe, answer: Answer, options: Options) -> Iterator[str]:
    together = ", which only work together" if len(answer.clauses) > 1 else ""
    title = f"{', '.join(answer.clauses)}{together}   [{', '.join(answer.amendments)}]"
    yield from wrapped(title, f"{_VERDICTS[answer.answer]}{_WITHIN * answer.is_bounded}: ", "    ")
    for scenario in answer.scenarios:
        before, after = (respelt(figure.shown) for figure in scenario.figures)
        yield from _scenario_text(scenario, f"before {before}; after {after}")
        yield from _commands(_comparing(probe, scenario, options), scenario)
    if answer.detail:
        yield from wrapped(answer.detail, "  ")


def claim_text(claim: Claim, options: Options = ()) -> Iterator[str]:
    yield from wrapped(claim.claim, "Claim: ")
    if claim.variables:
        kinds = " and ".join(f"{name} in {kind}" for name, kind in claim.variables.items())
        yield from wrapped(f"for every {kinds} for which it can be worked out", " " * 7)
    for verdict in claim.verdicts:
        yield from ("", f"{verdict.answer.upper()}{_WITHIN * verdict.is_bounded} under {verdict.rules}")
        yield from wrapped(verdict.detail, "  ") if verdict.detail else ()
        if verdict.answer == FAILS and (scenario := verdict.scenario):
            yield from _scenario_text(scenario, _values(scenario))
            yield from _commands([_explaining(scenario, options)] if _can_be_run(scenario) else [], scenario)
    for note in claim.notes:
        yield from ("", *wrapped(note, "Note: "))
    if any(verdict.answer == HOLDS for verdict in claim.verdicts):
        yield from ("", *_assumptions(claim.assumes))


def _values(scenario: Scenario) -> str:
    return "; ".join(f"{figure.label} = {respelt(figure.shown)}" for figure in scenario.figures)


def _assumptions(limits: Sequence[str]) -> list[str]:
    declared = f" The declared limits are assumed: {', '.join(limits)}." if limits else ""
    whole = "What is shown is for facts that are complete, and that supply no amount in place of its formula."
    return wrapped(whole + declared)


def _scenario_text(scenario: Scenario, figures: str) -> Iterator[str]:
    subject = ", ".join(scenario.subject.values())
    yield from wrapped(f"{_KINDS[scenario.kind]}{subject and f' for {subject}'}: {figures}", "  ", "    ")
    if scenario.together_with:
        yield from wrapped(f"It does so together with {', '.join(scenario.together_with)}.", "    ")
    if scenario.unusual:
        yield from wrapped(f"Outside the usual range: {', '.join(scenario.unusual)}.", "    ")
    margin = max(map(len, scenario.tables), default=0)
    for name, (header, *rows) in scenario.tables.items():
        lines = list(_row_lines(header, rows))
        lines = (
            lines
            if len(lines) <= _MOST_ROWS
            else [*lines[:_MOST_ROWS], f"and {len(lines) - _MOST_ROWS} more"]
        )
        for number, line in enumerate(lines or ["no rows"]):
            shown = wrapped(line, f"    {'' if number else name:{margin}}  ", " " * (margin + 8))
            yield from (each.replace("\0", " ") for each in shown)


def _row_lines(header: Sequence[str], rows: Sequence[Sequence[str]]) -> Iterator[str]:
    """A long run of rows that differ only in one cell, which is their period, is shown once."""
    varying = max(range(len(header)), key=lambda n: len({row[n] for row in rows}))
    for _, group in groupby(rows, lambda row: (*row[:varying], *row[varying + 1 :])):
        run = [list(row) for row in group]
        if len(run) > 3:
            run[0][varying] += f" to {run[-1][varying]} ({len(run):,} rows)"
        for row in run[:1] if len(run) > 3 else run:
            # NUL keeps a heading on the same line as its value.
            cells = (
                f"{heading}={cell}".replace(" ", "\0")
                for heading, cell in zip(header, row, strict=True)
                if cell
            )
            yield ", ".join(cells)


def _can_be_run(scenario: Scenario) -> bool:
    """No option picks out one pair of members of the same kind."""
    return bool(scenario.folder and scenario.amount) and "/" not in "".join(scenario.subject.values())


def _comparing(probe: Probe, scenario: Scenario, options: Options) -> list[list[str]]:
    if not _can_be_run(scenario):
        return []
    before, after = scenario.rules_at
    rules = [*options, *_flags("without", probe.left_out)]
    common = ["--facts", scenario.folder, *_narrowing(scenario.subject), *rules]
    if not probe.changed_by:
        compare = ["diff", scenario.amount, *common, "--before", before, "--after", after]
    elif probe.is_of_drafts:
        compare = ["diff", scenario.amount, *common, *_flags("rules-at", [after])]
    else:
        compare = [
            "preview",
            probe.changed_by[0],
            "--amount",
            scenario.amount,
            *common,
            *_flags("rules-at", [after]),
        ]
    old, new = scenario.figures
    # A side that stops with an error, or has no value, has nothing to explain.
    if new.value is not None:
        explain = [_explaining(scenario, rules)]
    elif old.value is not None:
        explain = [_explaining(scenario, [*rules, *_flags("without", probe.changed_by)], 0)]
    else:
        explain = []
    return [compare, *explain]


def _explaining(scenario: Scenario, options: Options, side: int = -1) -> list[str]:
    narrowing, at = _narrowing(scenario.subject), _flags("rules-at", [scenario.rules_at[side]])
    return ["explain", scenario.amount, "--facts", scenario.folder, *narrowing, *options, *at]


def _narrowing(subject: Mapping[str, str]) -> list[str]:
    return [word for key, value in subject.items() for word in _flags(key.replace("_", "-"), [value])]


def _flags(name: str, values: Sequence[str]) -> list[str]:
    return [word for value in values if value for word in (f"--{name}", value)]


def _commands(commands: Sequence[Sequence[str]], scenario: Scenario) -> Iterator[str]:
    """Long ones are continued with a backslash, so that they can be pasted."""
    if scenario.folder and not commands:
        yield f"    Written to {scenario.folder}"
    for name, amount, *rest in commands:
        line = f"    $ wemrules {name} {shlex.quote(amount)}"
        for pair in (shlex.join(rest[n : n + 2]) for n in range(0, len(rest), 2)):
            if len(line) + len(pair) + 3 > width():
                yield f"{line} \\"
                line = " " * 7
            line += f" {pair}"
        yield line


def probe_rows(probes: Sequence[Probe]) -> Iterator[list[str]]:
    for probe in probes:
        if not probe.answers:
            yield [probe.amount, "", "", CANNOT, "It uses no changed formula.", *[""] * 5]
        for answer in probe.answers:
            head = [
                probe.amount,
                "+".join(answer.clauses),
                "+".join(answer.amendments),
                answer.answer,
                answer.detail,
            ]
            for scenario in answer.scenarios:
                values = (
                    exact_text(x) if isinstance(x := f.value, Fraction) else x or f.shown
                    for f in scenario.figures
                )
                yield [*head, scenario.kind, ", ".join(scenario.subject.values()), *values, scenario.folder]
            if not answer.scenarios:
                yield [*head, *[""] * 5]


def claim_rows(claim: Claim) -> Iterator[list[str]]:
    for verdict in claim.verdicts:
        found = verdict.scenario
        rest = [", ".join(found.subject.values()), _values(found), found.folder] if found else [""] * 3
        yield [verdict.rules, verdict.answer, verdict.detail, *rest]
