"""The entries of a draft for a notice's passages, each with its likely action."""

import re
import textwrap
from collections.abc import Iterator, Mapping, Sequence

from attrs import evolve

from ...notices.directions import INSERT, REPLACE
from ...notices.folder import provision_for
from ...notices.model import DELETED, INSERTED, UNCHANGED, UNCLEAR, Notice, Passage
from ...timeline.model import is_within
from ...timeline.resolving.in_force import ProvisionInForce
from .draft import prose_lines, scalar, wording_lines
from .marked_clauses import OMITTED

Held = Mapping[str, ProvisionInForce]
Lines = list[str]
_RENUMBERED = re.compile(r"Renumbered as (.+?)\.(?: |$)")
_LOST = "The notice's mark-up is lost or unclear here, so its old and new words may run together."
_NOT_CARRIED_OUT = "The notice's direction is not carried out for certain here, so its words may be missing."


def entries_for(notice: Notice, provisions: Held) -> tuple[dict[str, list[Lines]], list[str]]:
    """The lines of each stage of each entry, in an order that can be applied, and notes of what has none."""
    held = {clause: each for clause, each in provisions.items() if each.in_force}
    passages, renumbered = _under_old_numbers([each for each in notice.passages if each.clause])
    passages, described = _described_moves(passages, held)
    renumbered |= described
    moves = {old: new for old, new in renumbered.items() if old in held}
    old_parts, new_parts = _grouped(passages, held, moves)
    stages: dict[str, list[Lines]] = {}
    gone = []
    position = {each.clause: at for at, each in reversed(list(enumerate(passages)))}
    for clause, own in old_parts.items():
        within = [x for group in old_parts.values() for x in group if is_within(x.clause, clause)]
        is_deleted = all(x.change == DELETED for x in within) and any(
            x.is_placed and x.clause == clause for x in own
        )
        has_changed_part = any(x.change != UNCHANGED for x in passages if is_within(x.clause, clause))
        if is_deleted and clause not in held:
            if clause in provisions:
                gone.append(clause)
            else:
                stages[clause] = [list(_entry(clause, own, None, is_deleted=True))]
            if any(is_within(part, clause) for part in held):
                # Its repeal acts on nothing, so those of its parts come first.
                position[clause] = len(passages) + 1
            parts = (part for part in held if is_within(part, clause) and part not in old_parts)
            stages |= {part: [list(_entry(part, [], held[part], is_deleted=True))] for part in parts}
        elif clause in moves and all(x.old_words == x.new_words and x.change != UNCLEAR for x in own):
            continue
        elif clause in held or any(each.change != UNCHANGED for each in own):
            name = clause if clause in held else renumbered.get(clause, clause)
            stages[name] = [list(_entry(clause, own, held.get(clause), is_deleted=is_deleted))]
        elif clause not in provisions and has_changed_part and _text(clause, own, is_new=True):
            # A reprint carries the lead-in words of the part.
            stages[clause] = [list(_entry(clause, own, None, is_deleted=False))]
    for part in _replaced_parts(notice.passages, held):
        comment = "# The clause that holds it is replaced, and the new words have no such part."
        stages[part] = [[comment, *_entry(part, [], held[part], is_deleted=True)]]
    inserts = {clause: list(_entry(clause, own, None, is_deleted=False)) for clause, own in new_parts.items()}
    stages |= {clause: [lines] for clause, lines in inserts.items() if clause not in moves}
    stages = dict(sorted(stages.items(), key=lambda item: position.get(item[0], len(passages))))
    for old in _vacating_order(moves):
        renumbering = [
            "action: renumber",
            f"to: {scalar(moves[old])}",
            "summary: Renumbered.",
            "evidence: legible",
        ]
        stages[old] = [*stages.pop(old, []), renumbering, *([inserts[old]] if old in inserts else [])]
    omitted = []
    if gone:
        omitted.append(f"The notice deletes these, which are no longer in force: {', '.join(gone)}.")
    for each in (each for each in notice.passages if not each.clause):
        words = textwrap.shorten(f"{each.number} {each.new_words or each.old_words}", 70, placeholder=" ...")
        omitted.append(f"No entry for '{words or each.direction}' ({each.change}). {' '.join(each.doubts)}")
    for clause, own in old_parts.items():
        if clause not in stages and renumbered.get(clause) not in stages:
            omitted += [f"Doubt about {x.clause}, which has no entry: {why}" for x in own for why in x.doubts]
    return stages, omitted


def _replaced_parts(passages: Sequence[Passage], held: Held) -> Iterator[str]:
    """The parts that go because a direction replaces their clause with words that lack them."""
    for clause in (each.clause for each in passages if each.action == REPLACE and each.is_placed):
        within = [each for each in passages if is_within(each.clause, clause)]
        directions = {each.direction for each in within}
        if not any(each.doubts for each in passages if each.direction in directions):
            parts = (part for part in held if is_within(part, clause))
            yield from (part for part in parts if not any(is_within(x.clause, part) for x in within))


def _under_old_numbers(passages: Sequence[Passage]) -> tuple[list[Passage], dict[str, str]]:
    """The passages as the rulebook numbers them until now, and the new number of each that moves."""
    found, moves = [], {}
    moving: list[tuple[str, str]] = []
    for passage in passages:
        moving = [
            (old, new) for old, new in moving if is_within(passage.clause, new) and passage.clause != new
        ]
        clause = passage.clause
        if moving:
            clause = moving[-1][0] + clause.removeprefix(moving[-1][1])
        if passage.old_number and passage.is_placed:
            number = passage.old_number.rstrip(".:")
            is_part = re.fullmatch(r"\(?\w+\)?", number) and "(" in clause
            old = f"{clause.rpartition('(')[0]}({number.strip('()')})" if is_part else number
            moves[old] = clause
            moving.append((old, passage.clause))
            clause = old
        found.append(evolve(passage, clause=clause))
    return found, moves


def _described_moves(passages: Sequence[Passage], held: Held) -> tuple[list[Passage], dict[str, str]]:
    """Likewise for the renumberings that our own Word files put in words. Parts move with their clause."""
    said = [(x, "description" in x.labels and _RENUMBERED.match(x.new_words)) for x in passages]
    every = {passage.clause: found[1] for passage, found in said if found}
    moves = {
        old: new
        for old, new in every.items()
        if not any(
            old != o and is_within(old, o) and new == n + old.removeprefix(o) for o, n in every.items()
        )
    }

    def under_old_number(passage: Passage) -> Passage:
        is_moved = passage.change != INSERTED and passage.clause not in held
        olds = (o + passage.clause.removeprefix(n) for o, n in moves.items() if is_within(passage.clause, n))
        return evolve(passage, clause=next(olds, passage.clause)) if is_moved else passage

    return [under_old_number(passage) for passage, found in said if not found], moves


def _grouped(
    passages: Sequence[Passage], held: Held, moves: Mapping[str, str]
) -> tuple[dict[str, list[Passage]], dict[str, list[Passage]]]:
    """By provision: the passages of those that were there before, and of those that are new."""
    old_parts: dict[str, list[Passage]] = {}
    new_parts: dict[str, list[Passage]] = {}
    old_numbers = {each.clause for each in passages if each.change != INSERTED}
    new = ""
    for passage in passages:
        clause, is_new = passage.clause, passage.change == INSERTED
        if not (is_new and new and provision_for(clause, {new}) == new):
            # Words that take the number of a provision, without moving it, replace it.
            is_free = clause in moves or not (clause in old_numbers or clause in held)
            new = clause if is_new and passage.is_placed and is_free else ""
        if new:
            new_parts.setdefault(new, []).append(passage)
        else:
            old_parts.setdefault(provision_for(clause, held), []).append(passage)
    return old_parts, new_parts


def _vacating_order(moves: Mapping[str, str]) -> Iterator[str]:
    """Parts move before the clause that holds them, and none moves to a number that is yet to be given up."""
    pending = sorted(moves, key=lambda clause: -clause.count("("))
    while pending:
        depth = pending[0].count("(")
        free = (old for old in pending if old.count("(") == depth and moves[old] not in pending)
        yield (old := next(free, pending[0]))
        pending.remove(old)


def _entry(
    clause: str, passages: Sequence[Passage], held: ProvisionInForce | None, *, is_deleted: bool
) -> Iterator[str]:
    changes = {each.change for each in passages}
    for direction in dict.fromkeys(each.direction for each in passages if each.direction):
        yield from comment_lines(f"Direction: {direction}")
    for doubt in dict.fromkeys(doubt for each in passages for doubt in each.doubts):
        yield from comment_lines(f"Doubt: {doubt}")
    if changes == {UNCHANGED}:
        yield from ("action: reprint", "summary: Shown unchanged.", "evidence: legible")
        if words := _text(clause, passages, is_new=True):
            yield from ("text: |", *(f"  {line}" for line in words))
        return
    if held is None and is_deleted:
        action = "repeal"
        yield "# The rulebook does not hold this clause, so its repeal changes no amount."
    elif held is None:
        action = "insert"
        if changes != {INSERTED}:
            yield "# The rulebook does not hold this clause, so it is inserted whether or not it is new."
    else:
        has_formula = held.wording.formulas or held.wording.lists is not None or held.wording.is_calendar
        action = "repeal" if is_deleted else "replace" if has_formula else "reword"
    yield from (f"action: {action}", "reviewed: no")
    if held is not None:
        yield from (f"drafted_against: {scalar(held.latest.amendment)}", f'fingerprint: "{held.fingerprint}"')
    is_summary = any({"summary", "description"} & set(each.labels) for each in passages)
    # What follows a direction that is not carried out may be only a few of the clause's words.
    worded = [each for each in passages if each.number or each.action in ("", REPLACE, INSERT)]
    old, new = (_text(clause, worded, is_new=is_new) for is_new in (False, True))
    is_unmarked = old == new and (UNCLEAR in changes or not is_deleted)
    texts = (
        {} if is_summary else {"text_before": [] if is_unmarked else old, "text": [] if is_deleted else new}
    )
    if held is None and is_deleted:
        texts["text_before"] = texts.get("text_before") or [OMITTED]
    for key, text in texts.items():
        if text:
            yield from (f"{key}: |", *(f"  {line}" for line in text))
    assumes = _LOST if UNCLEAR in changes or (is_deleted and old == new and worded) else ""
    if assumes and any(each.direction for each in passages):
        assumes = _NOT_CARRIED_OUT
    summary = "Repealed." if is_deleted else " ".join(new) if is_summary else held.summary if held else ""
    if held is not None and action == "replace":
        evidence = "reconstructed" if assumes else held.wording.evidence
        assumes = f"{held.wording.assumes} {assumes}".strip()
        yield from wording_lines(evolve(held.wording, summary=summary, evidence=evidence, assumes=assumes))
        return
    yield from prose_lines("summary", summary or "Not yet summarised.")
    yield from (
        ["evidence: reconstructed", *prose_lines("assumes", assumes)] if assumes else ["evidence: legible"]
    )
    if action == "insert":
        yield from ("# formula: |", "#   name(parameter: Type): unit = ...")


def _text(clause: str, passages: Sequence[Passage], *, is_new: bool) -> Lines:
    """A line for each passage. Parts keep their numbers."""
    lines = []
    for each in passages:
        number = each.number if is_new else each.old_number or each.number
        if words := each.new_words if is_new else each.old_words:
            lines.append(words if each.clause == clause and each.is_placed else f"{number} {words}".strip())
    return lines


def comment_lines(text: str) -> Lines:
    return textwrap.wrap(text, 100, initial_indent="# ", subsequent_indent="# ", break_long_words=False)
