"""What a page of a PDF holds besides its text: drawn lines, shapes, pictures and annotations."""

from bisect import bisect
from collections.abc import Iterator, Sequence
from typing import Any

from attrs import frozen
from pdfminer.pdftypes import resolve_all

from ...timeline.markup import ADDED, REMOVED

# The kinds that are understood, besides the two marks. Anything else is `UNREAD`.
RULE, UPRIGHT, LINK, SHADING, UNREAD = "rule", "upright", "link", "shading", "unread"
_ANNOTATIONS = {"StrikeOut": REMOVED, "Underline": ADDED, "Link": LINK, "Highlight": SHADING}
# In points.
_THICKEST_RULE, _THINNEST_SHADING, _TOUCHING = 2.5, 6, 2
_DARK = 0.25


@frozen(eq=False)
class Drawing:
    """Heights run down the page. `name` is what a doubt would call it."""

    left: float
    right: float
    top: float
    bottom: float
    kind: str
    name: str = "A drawn line"
    is_annotation: bool = False

    @property
    def level(self) -> float:
        return (self.top + self.bottom) / 2


def colour_of(item: Any) -> tuple[float, ...]:
    """The red, green and blue with which it is filled. A pattern counts as black."""
    found = item.get("non_stroking_color")
    parts = [x for x in (found if isinstance(found, tuple | list) else [found]) if isinstance(x, int | float)]
    if len(parts) == 4:
        parts = [(1 - each) * (1 - parts[3]) for each in parts[:3]]
    return tuple(round(each, 2) for each in (parts if len(parts) == 3 else (parts[:1] or [0]) * 3))


def drawings_on(page: Any) -> Iterator[Drawing]:
    for each in (*page.lines, *page.rects, *page.curves):
        yield from _shape(each)
    for each in page.images:
        yield Drawing(each["x0"], each["x1"], each["top"], each["bottom"], UNREAD, "A picture")
    for each in page.annots:
        yield from _annotation(each["data"], page)


def borders_among(drawings: Sequence[Drawing]) -> set[Drawing]:
    """The lines of a table or a box, which meet one another."""
    rules = sorted((each for each in drawings if each.kind == RULE), key=lambda each: each.level)
    levels = [each.level for each in rules]
    found: set[Drawing] = set()
    for upright in (each for each in drawings if each.kind == UPRIGHT):
        for rule in rules[
            bisect(levels, upright.top - _TOUCHING) : bisect(levels, upright.bottom + _TOUCHING)
        ]:
            if rule.left - _TOUCHING < upright.right and upright.left < rule.right + _TOUCHING:
                found |= {rule, upright}
    return found


def _shape(shape: Any) -> Iterator[Drawing]:
    left, right, top, bottom = shape["x0"], shape["x1"], shape["top"], shape["bottom"]
    is_box = all(
        min(x - left, right - x) < 0.1 and min(y - top, bottom - y) < 0.1 for x, y in shape["pts"]
    ) and (len(shape["pts"]) > 3)
    if min(bottom - top, right - left) <= _THICKEST_RULE:
        yield Drawing(left, right, top, bottom, RULE if bottom - top <= right - left else UPRIGHT)
    elif not is_box:
        yield Drawing(left, right, top, bottom, UNREAD, "A drawing")
    elif not shape["fill"]:
        yield from (Drawing(left, right, y, y, RULE) for y in (top, bottom))
        yield from (Drawing(x, x, top, bottom, UPRIGHT) for x in (left, right))
    else:
        is_white, is_dark = min(colour_of(shape)) == 1, max(colour_of(shape)) < _DARK
        is_shading = is_white or (bottom - top >= _THINNEST_SHADING and not is_dark)
        yield Drawing(left, right, top, bottom, SHADING if is_shading else UNREAD, "A solid bar")


def _annotation(data: Any, page: Any) -> Iterator[Drawing]:
    subtype = getattr(data.get("Subtype"), "name", "")
    if subtype == "Popup":  # the window of another annotation
        return
    kinds = [_ANNOTATIONS.get(subtype, UNREAD)]
    if data.get("Contents") and subtype != "Link":
        kinds.append(UNREAD)
    numbers = resolve_all(data.get("QuadPoints") or data["Rect"])
    for at in range(0, len(numbers), 8):
        points = zip(numbers[at : at + 8 : 2], numbers[at + 1 : at + 8 : 2], strict=True)
        across, down = zip(*(_as_shown(x, y, page) for x, y in points), strict=True)
        for kind in kinds:
            yield Drawing(
                min(across), max(across), min(down), max(down), kind, f"An annotation ({subtype})", True
            )


def _as_shown(x: float, y: float, page: Any) -> tuple[float, float]:
    """An annotation's points are given as they were before the page was rotated."""
    x, y = x - page.page_obj.mediabox[0], y - page.page_obj.mediabox[1]
    turned = {90: (y, x), 180: (page.width - x, y), 270: (page.width - y, page.height - x)}
    across, down = turned.get(page.rotation, (x, page.height - y))
    return across + page.mediabox[0], down + page.mediabox[1]
