"""Marks of whose wording a value rests on, how sure that wording is, and what was supplied or assumed."""

from collections.abc import Iterable

from ...language.diagnostics import refusal
from ...language.schema import Column
from ...timeline.model import BASE, Version
from ...timeline.resolving.timeline import Timeline

OTHERS = "others"
_FIRST_BIT, _LAST_BIT = 4, 62
DEFAULT = "default"
# What stood in for a plain fact, such as DEFAULT or "estimated", and the column as `table.column`.
ImputedValue = tuple[str, str]


class MarkLegend:
    """Gives a bit to each amendment behind `versions`, each of `inputs` and each reconstructed version.

    Inputs and versions that find no bit left are marked all the same, but named as OTHERS.
    A bit is kept back for each kind of imputed value, so the same is true of those.
    """

    RECONSTRUCTED = 2
    SUPPLIED = 4
    _UNNAMED_VERSION = 8

    def __init__(
        self,
        timeline: Timeline,
        versions: Iterable[Version],
        inputs: Iterable[str],
        stand_ins: Iterable[ImputedValue] = (),
    ) -> None:
        used = list(dict.fromkeys(versions))
        writers = {version.amendment for version in used}
        authors = [amendment.id for amendment in timeline.amendments if amendment.id in writers]
        imputed = sorted(set(stand_ins))
        kinds = len({kind for kind, _ in imputed})
        if len(authors) > (most := _LAST_BIT - _FIRST_BIT + 1 - kinds):
            raise refusal(f"one ledger can follow at most {most} amendments to the formulas that it uses")
        every = [1 << position for position in range(_FIRST_BIT, _LAST_BIT + 1)]
        bits, kept_back = iter(every[:most]), every[most:]
        self._authors = dict(zip(authors, bits, strict=False))
        self._doubtful = dict(zip(filter(_is_doubtful, used), bits, strict=False))
        self._inputs = dict(zip(sorted(set(inputs), key=str.casefold), bits, strict=False))
        self._imputed = _share_out(imputed, [*bits, *kept_back])
        self.imputed_bits = sum(set(self._imputed.values()))
        self.estimate_bits = sum({bit for (kind, _), bit in self._imputed.items() if kind != DEFAULT})

    def author(self, version: Version) -> int:
        return 0 if version.amendment == BASE else self._authors[version.amendment]

    def marks(self, version: Version) -> int:
        if not _is_doubtful(version):
            return self.author(version)
        return self.author(version) | self.RECONSTRUCTED | self._doubtful.get(version, self._UNNAMED_VERSION)

    def input(self, name: str) -> int:
        return self._inputs.get(name, self.SUPPLIED)

    def imputed(self, kind: str, column: Column) -> int:
        return self._imputed.get((kind, f"{column.table}.{column.name}"), 0)

    def stand_ins(self, marks: int) -> list[ImputedValue]:
        bits = list(self._imputed.values())
        marked = ((each, bit) for each, bit in self._imputed.items() if marks & bit)
        return list(
            dict.fromkeys((kind, name if bits.count(bit) == 1 else OTHERS) for (kind, name), bit in marked)
        )

    @property
    def doubt(self) -> int:
        """Every bit that tells of reconstructed wording."""
        return self.RECONSTRUCTED | self._UNNAMED_VERSION | sum(self._doubtful.values())

    def amendments(self, marks: int) -> list[str]:
        """In legal order."""
        return [name for name, bit in self._authors.items() if marks & bit]

    def reconstructed(self, marks: int) -> list[tuple[str, str]]:
        """The clause and the amendment of each."""
        named = [(v.clause, v.amendment) for v, bit in self._doubtful.items() if marks & bit]
        return [*named, (OTHERS, "")] if marks & self._UNNAMED_VERSION else named

    def inputs(self, marks: int) -> list[str]:
        named = [name for name, bit in self._inputs.items() if marks & bit]
        return [*named, OTHERS] if marks & self.SUPPLIED else named


def _share_out(imputed: list[ImputedValue], bits: list[int]) -> dict[ImputedValue, int]:
    """A bit for each, or where there are too few, one for each kind."""
    if len(imputed) <= len(bits):
        return dict(zip(imputed, bits, strict=False))
    kinds = dict(zip(dict.fromkeys(kind for kind, _ in imputed), bits, strict=False))
    return {each: kinds[each[0]] for each in imputed}


def _is_doubtful(version: Version) -> bool:
    """The calendar's evidence does not count, or every amount would rest on it."""
    return version.evidence == "reconstructed" and not version.is_calendar
