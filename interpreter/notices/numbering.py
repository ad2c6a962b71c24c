"""Works out which part of a clause a number such as (b) or ii. heads, or says why it cannot be told."""

import re
from collections.abc import Sequence

from attrs import frozen

from .style import PartLevel
from .word.numbering import roman

_ROMANS = {roman(number): number for number in range(1, 90)}
Rank = tuple[int, str]


@frozen
class _OpenPart:
    """`label` is "" for a part whose number is lost."""

    label: str
    rank: Rank
    indent: int | None = None


@frozen
class Placing:
    """`clause` is the passage's own if it `is_placed`; if not, the one that it is within, or ""."""

    clause: str
    is_placed: bool = True
    doubt: str = ""


def _rank(label: str, counts: str) -> Rank:
    """Its place in the sequence, and the capitals that mark a part put in later."""
    stem = label.rstrip("ABCDEFGHIJKLMNOPQRSTUVWXYZ") or label
    if counts == "letters":
        place = 26 * (len(stem) - 1) + ord(stem[-1:].lower() or "a") - ord("a") + 1
    else:
        place = _ROMANS.get(stem.lower(), 0) if counts == "roman" else int(stem) if stem.isdecimal() else 0
    return place, label[len(stem) :]


class PartCounter:
    """The clause and the parts of it that are open, as a notice is read from top to bottom."""

    def __init__(self, levels: Sequence[PartLevel], *, is_extract: bool) -> None:
        self._levels, self._is_extract = levels, is_extract
        self._head, self._is_lost, self._in_numerals = "", False, False
        self._open: list[_OpenPart] = []

    @property
    def depth(self) -> int:
        return len(self._open)

    def begin(self, clause: str) -> Placing:
        """At the head of a clause. That may name parts too, as 1.2.3(a) does."""
        self._head, self._is_lost = clause.partition("(")[0], False
        self._in_numerals = False
        labels = re.findall(r"\((.*?)\)", clause)
        if len(labels) > len(self._levels) or self._head + "".join(f"({x})" for x in labels) != clause:
            self._head, labels = clause, []
        self._open = [
            _OpenPart(x, _rank(x, level.counts)) for x, level in zip(labels, self._levels, strict=False)
        ]
        return Placing(clause)

    def closing_words(self) -> Placing:
        """Places a paragraph that has no number and follows a list."""
        if self._is_lost or not self._head:
            return self._adrift()
        return Placing(
            self._head, False, f"It has no number, so which part of {self._head} it is in is unclear."
        )

    def lost_item(self, *, goes_deeper: bool) -> Placing:
        """Places an item of a list that has lost its number."""
        if self._is_lost or not self._head:
            return self._adrift()
        if goes_deeper or not self._open:
            self._open.append(_OpenPart("", (0, "")))
        else:
            self._open[-1] = _OpenPart("", self._open[-1].rank)
        return self._placing("Its number is lost")

    def part(
        self, number: str, *, indent: int | None, opens: bool, follows_a_break: bool, replaces: bool
    ) -> Placing:
        """Places a numbered part.

        Args:
            opens: The passage before it ends with a colon.
            follows_a_break: The passage before it breaks off, in a text that may have lost pages.
            replaces: It, or the passage before it, is wholly inserted or deleted.
        """
        if self._is_lost or not self._head:
            return self._adrift()
        fits = {
            depth: _OpenPart(found[1], _rank(found[1], level.counts), indent)
            for depth, level in enumerate(self._levels)
            if (found := level.pattern.fullmatch(number))
        }
        within = {depth: part for depth, part in fits.items() if depth <= self.depth}
        steps = {depth: self._step(depth, part) for depth, part in within.items()}
        if replaces and "next" not in steps.values():
            # Old and new numbers stand side by side, so they may repeat or even go back.
            excused = ("same",) if self._is_extract else ("same", "back")
            steps |= {depth: "next" for depth, step in steps.items() if step in excused}
        for wanted in ("next", "later", "same"):
            if depths := [depth for depth, step in steps.items() if step == wanted]:
                break
        else:
            if not within and self._open and not self._open[-1].label:
                return self._placing("The number of the part that it is in is lost")
            return self._lose(f"{number} does not follow from the numbers before it")
        if len(depths) > 1:
            aligned = [
                x for x in depths if x < self.depth and indent is not None and self._open[x].indent == indent
            ]
            depths = depths[-1:] if opens else aligned if len(aligned) == 1 else depths
        depth = depths[-1]
        is_adjacent = depth >= self.depth - 1
        if (follows_a_break and (wanted != "next" or not is_adjacent)) or (
            wanted == "same" and not is_adjacent
        ):
            return self._lose(f"Text seems to be missing before {number}")
        label = within[depth].label
        could_be_numeral = self._levels[depth].counts == "letters" and label in _ROMANS and depth < self.depth
        is_first = could_be_numeral and opens and label == "i"
        self._in_numerals = (
            could_be_numeral and wanted != "next" and (is_first or len(label) > 1 or self._in_numerals)
        )
        if self._in_numerals:
            whole = self._clause(self._open[: depth + 1])
            why = f"{number} seems to be a numeral within {whole}, though the rulebook declares it a letter."
            return Placing(whole, False, why)
        rival = self._clause([*self._open[: depths[0]], within[depths[0]]])
        self._open[depth:] = [within[depth]]
        if len(depths) > 1:
            doubt = f"Its number would also fit {rival}."
        elif is_first:
            doubt = f"{number} may be a numeral within the part before it."
        elif wanted == "same":
            doubt = f"The number {number} is given twice."
        else:
            return self._placing("The number of the part that it is in is lost")
        return Placing(self._clause(self._open), True, doubt)

    def _step(self, depth: int, part: _OpenPart) -> str:
        last = self._open[depth] if depth < self.depth else _OpenPart("", (0, ""))
        if part.rank <= last.rank:
            return "same" if part.rank == last.rank else "back"
        lost_one = depth < self.depth and not last.label
        return "next" if part.rank[0] <= last.rank[0] + 1 + lost_one else "later"

    def _clause(self, parts: Sequence[_OpenPart]) -> str:
        return self._head + "".join(f"({part.label})" for part in parts)

    def _placing(self, why: str) -> Placing:
        known = next((at for at, part in enumerate(self._open) if not part.label), self.depth)
        clause = self._clause(self._open[:known])
        return (
            Placing(clause)
            if known == self.depth
            else Placing(clause, False, f"{why}; it is within {clause}.")
        )

    def _lose(self, why: str) -> Placing:
        self._is_lost = True
        return Placing("", False, f"{why}, so it may not be part of {self._head}.")

    def _adrift(self) -> Placing:
        why = (
            f"The numbering broke off after {self._head}"
            if self._head
            else "No clause number stands before it"
        )
        return Placing("", False, f"{why}, so its clause is not known.")
