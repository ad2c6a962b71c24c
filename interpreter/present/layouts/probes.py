"""What a probe found, for reading or as rows."""

import shlex
from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction
from itertools import groupby

from ...analysis.probe.scenarios.results import (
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
from ...language.diagnostics import capped
from ...language.numbers import exact_text, respelt
from ..document import blocks as b
from ..figures import heading
from ..terminal import NO_BREAK, width, wrapped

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
    "bounds",
)
CLAIM_COLUMNS = ("rules", "answer", "detail", "subject", "values", "folder", "bounds")
_VERDICTS = {CAN: "CAN change it", CANNOT: "CANNOT change it", UNDECIDED: "UNDECIDED"}
_KINDS = {"gain": "It rises", "loss": "It falls", "change": "It changes", "counterexample": "It fails"}
_WITHIN = " within these bounds"
_MOST_ROWS = 12

# Words to pass on to a suggested command, such as ["--without", "X"].
Options = Sequence[str]


def probe_blocks(
    probes: Sequence[Probe], options: Options, titles: Mapping[str, str]
) -> Iterator[b.DocumentBlock]:
    """Scenarios that were written to a folder are followed by the commands that replay them."""
    if not probes:
        yield b.Paragraph("The two versions have the same formulas, so no amount can change.")
    for (before, after), alike in groupby(probes, lambda each: (each.before, each.after)):
        yield b.Together([*b.labelled("Before: ", before), *b.labelled("After:  ", after)])
        for probe in alike:
            yield b.Paragraph(heading(probe.amount, probe.clause, titles.get(probe.amount, "")))
            if not probe.answers:
                yield b.Paragraph(
                    "CANNOT change on any facts: every formula that it uses is the same in both versions."
                )
            yield from (_answer(probe, answer, options) for answer in probe.answers)
            if probe.untouched:
                yield b.Paragraph(f"{', '.join(probe.untouched)} cannot change, using no changed formula.")
            yield from b.labelled("Note: ", *probe.notes)
    if relying := [p for p in probes if any(each.answer != UNDECIDED and each.detail for each in p.answers)]:
        yield _assumptions(sorted({limit for probe in relying for limit in probe.assumes}))


def _answer(probe: Probe, answer: Answer, options: Options) -> b.Together:
    verdict = _VERDICTS[answer.answer] + (_WITHIN if answer.is_bounded else "")
    together = ", which only work together" if len(answer.clauses) > 1 else ""
    title = f"{verdict}: {', '.join(answer.clauses)}{together}   [{', '.join(answer.amendments)}]"
    scenarios = []
    for each in answer.scenarios:
        before, after = (respelt(figure.shown) for figure in each.figures)
        scenarios.append(_scenario(each, f"before {before}; after {after}", _comparing(probe, each, options)))
    return b.entry(title, *scenarios, *b.paragraphs(answer.detail))


def claim_blocks(claim: Claim, options: Options) -> Iterator[b.DocumentBlock]:
    kinds = " and ".join(f"{name} in {kind}" for name, kind in claim.variables.items())
    scope = kinds and f"for every {kinds} for which it can be worked out"
    yield b.Together([*b.labelled("Claim: ", claim.claim), *b.labelled(" " * 7, scope)])
    for verdict in claim.verdicts:
        details: list[b.DocumentBlock] = [*b.paragraphs(verdict.detail)]
        if verdict.answer == FAILS and (scenario := verdict.scenario):
            commands = [_explaining(scenario, options)] if _can_be_run(scenario) else []
            details.append(_scenario(scenario, _values(scenario), commands))
        within = _WITHIN if verdict.is_bounded else ""
        yield b.entry(f"{verdict.answer.upper()}{within} under {verdict.rules}", *details)
    yield from b.labelled("Note: ", *claim.notes)
    if any(verdict.answer == HOLDS for verdict in claim.verdicts):
        yield _assumptions(claim.assumes)


def _values(scenario: Scenario) -> str:
    return "; ".join(f"{figure.label} = {respelt(figure.shown)}" for figure in scenario.figures)


def _assumptions(limits: Sequence[str]) -> b.Paragraph:
    declared = f" The declared limits are assumed: {', '.join(limits)}." if limits else ""
    whole = "What is shown is for facts that are complete, and that supply no amount in place of its formula."
    return b.Paragraph(whole + declared)


def _scenario(scenario: Scenario, figures: str, commands: Sequence[Sequence[str]]) -> b.Together:
    subject, others, unusual = map(
        ", ".join, (scenario.subject.values(), scenario.together_with, scenario.unusual)
    )
    remarks = (
        others and f"It does so together with {others}.",
        unusual and f"Outside the usual range: {unusual}.",
    )
    outcome = scenario.outcome and f" (a {scenario.outcome})"
    margin, lines = max(map(len, scenario.tables), default=0), []
    for name, (header, *rows) in scenario.tables.items():
        for number, line in enumerate(capped(list(_row_lines(header, rows)), _MOST_ROWS) or ["no rows"]):
            lines += wrapped(line, f"    {'' if number else name:{margin}}  ", " " * (margin + 8))
    return b.entry(
        f"{_KINDS[scenario.kind]}{subject and f' for {subject}'}: {figures}{outcome}",
        *b.paragraphs(*remarks),
        b.Preformatted([*lines, *_commands(commands, scenario)]),
        hanging=2,
    )


def _row_lines(header: Sequence[str], rows: Sequence[Sequence[str]]) -> Iterator[str]:
    """A long run of rows that differ only in one cell, which is their period, is shown once."""
    varying = max(range(len(header)), key=lambda n: len({row[n] for row in rows}))
    for _, group in groupby(rows, lambda row: (*row[:varying], *row[varying + 1 :])):
        run = [list(row) for row in group]
        if len(run) > 3:
            run[0][varying] += f" to {run[-1][varying]} ({len(run):,} rows)"
            del run[1:]
        for row in run:
            cells = zip(header, row, strict=True)
            yield ", ".join(f"{name}={cell}".replace(" ", NO_BREAK) for name, cell in cells if cell)


def _can_be_run(scenario: Scenario) -> bool:
    """No option picks out one pair of members of the same kind."""
    return bool(scenario.folder and scenario.amount) and "/" not in "".join(scenario.subject.values())


def _comparing(probe: Probe, scenario: Scenario, options: Options) -> list[list[str]]:
    if not _can_be_run(scenario):
        return []
    before, after = scenario.rules_at
    rules = [*options, *_flags("without", probe.left_out)]
    common = ["--facts", scenario.folder, *_narrowing(scenario.subject), *rules]
    at = _flags("rules-at", [after])
    if not probe.changed_by:
        compare = ["diff", scenario.amount, *common, "--before", before, "--after", after]
    elif probe.is_of_drafts:
        compare = ["diff", scenario.amount, *common, *at]
    else:
        compare = ["preview", probe.changed_by[0], "--amount", scenario.amount, *common, *at]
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
            yield [probe.amount, "", "", CANNOT, "It uses no changed formula.", *[""] * 5, "any facts"]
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
                yield [
                    *head,
                    scenario.kind,
                    ", ".join(scenario.subject.values()),
                    *values,
                    scenario.folder,
                    "",
                ]
            if not answer.scenarios:
                yield [*head, *[""] * 5, _bounds(answer.bounds, probe.assumes)]


def claim_rows(claim: Claim) -> Iterator[list[str]]:
    for verdict in claim.verdicts:
        found = verdict.scenario
        rest = [", ".join(found.subject.values()), _values(found), found.folder] if found else [""] * 3
        yield [verdict.rules, verdict.answer, verdict.detail, *rest, _bounds(verdict.bounds, claim.assumes)]


def _bounds(shown_for: str, limits: Sequence[str]) -> str:
    return shown_for and "; ".join([shown_for, *limits])
