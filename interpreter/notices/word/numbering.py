"""Word's automatic numbers, which a file does not hold but leaves to be counted."""

from typing import Any

from attrs import frozen

W = "{http://schemas.openxmlformats.org/wordprocessingml/2006/main}"
_ROMAN = (
    *((1000, "m"), (900, "cm"), (500, "d"), (400, "cd"), (100, "c"), (90, "xc")),
    *((50, "l"), (40, "xl"), (10, "x"), (9, "ix"), (5, "v"), (4, "iv"), (1, "i")),
)
_LARGEST = 9999


def value_of(element: Any, path: str) -> str | None:
    """The value at a path such as `numPr/numId`: "" if it has none, and None if it is absent."""
    found = None if element is None else element.find("/".join(W + name for name in path.split("/")))
    return None if found is None else str(found.get(W + "val", ""))


@frozen
class _ListLevel:
    form: str
    text: str
    start: int
    restarts_after: int
    is_legal: bool
    style: str | None


class ListCounter:
    """Counts paragraphs as Word does. Lists that share a definition share a count, until one restarts it."""

    def __init__(self, numbering: Any) -> None:
        children = [] if numbering is None else list(numbering)
        self._lists = {x.get(W + "numId"): x for x in children if x.tag == W + "num"}
        self._definitions = {x.get(W + "abstractNumId"): x for x in children if x.tag == W + "abstractNum"}
        self._counts: dict[Any, dict[int, int]] = {}
        self._restarted: set[tuple[str, int]] = set()
        self._levels: dict[str, dict[int, _ListLevel]] = {}

    def depth_of(self, list_id: str, style: str | None) -> int:
        """For a paragraph that is numbered only through its style."""
        return next((at for at, each in self._levels_of(list_id).items() if style and each.style == style), 0)

    def next(self, list_id: str, depth: int) -> str | None:
        """The paragraph's number; "" for a bullet, and None if it cannot be worked out."""
        levels = self._levels_of(list_id)
        if depth not in levels:
            return None
        counts = self._counts.setdefault(self._definition(list_id), {})
        if (list_id, depth) not in self._restarted and self._new_start(list_id, depth) is not None:
            self._restarted.add((list_id, depth))
            counts.pop(depth, None)
        counts[depth] = counts.get(depth, levels[depth].start - 1) + 1
        for other, level in levels.items():
            if other < depth:
                counts.setdefault(other, level.start)
            elif other > depth and depth < level.restarts_after:
                counts.pop(other, None)
        text = "" if levels[depth].form == "bullet" else levels[depth].text
        for other in (each for each in levels if each <= depth and f"%{each + 1}" in text):
            spelt = _spelt(counts[other], "decimal" if levels[depth].is_legal else levels[other].form)
            if spelt is None:
                return None
            text = text.replace(f"%{other + 1}", spelt)
        return text

    def _definition(self, list_id: str) -> Any:
        own = self._definitions.get(value_of(self._lists.get(list_id), "abstractNumId"))
        link = value_of(own, "numStyleLink")
        return next((x for x in self._definitions.values() if link and value_of(x, "styleLink") == link), own)

    def _override(self, list_id: str, depth: int) -> Any:
        return self._lists[list_id].find(f"{W}lvlOverride[@{W}ilvl='{depth}']")

    def _new_start(self, list_id: str, depth: int) -> str | None:
        return value_of(self._override(list_id, depth), "startOverride")

    def _levels_of(self, list_id: str) -> dict[int, _ListLevel]:
        if list_id not in self._levels:
            definition, levels = self._definition(list_id), {}
            for level in () if definition is None else definition.findall(W + "lvl"):
                depth = int(level.get(W + "ilvl"))
                override = self._override(list_id, depth)
                own = level if value_of(override, "lvl") is None else override.find(W + "lvl")
                levels[depth] = _ListLevel(
                    form=value_of(own, "numFmt") or "decimal",
                    text=value_of(own, "lvlText") or "",
                    start=int(self._new_start(list_id, depth) or value_of(own, "start") or 0),
                    restarts_after=int(value_of(own, "lvlRestart") or depth),
                    is_legal=value_of(own, "isLgl") not in (None, "0", "false"),
                    style=value_of(own, "pStyle"),
                )
            self._levels[list_id] = levels
        return self._levels[list_id]


def roman(number: int) -> str:
    text = ""
    for size, letters in _ROMAN:
        times, number = divmod(number, size)
        text += letters * times
    return text


def _spelt(number: int, form: str) -> str | None:
    if not 0 <= number <= _LARGEST:
        return None
    letters = chr(ord("a") + (number - 1) % 26) * ((number + 25) // 26)
    return {
        "decimal": str(number),
        "decimalZero": f"{number:02}",
        "lowerLetter": letters,
        "upperLetter": letters.upper(),
        "lowerRoman": roman(number),
        "upperRoman": roman(number).upper(),
        "none": "",
    }.get(form)
