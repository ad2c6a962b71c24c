"""How a rulebook's notices are worded and numbered, as its `notices` section declares."""

import re
from functools import cache

from attrs import evolve, field, frozen

from ..timeline.loading.declarations import only_section
from ..timeline.loading.shipped import bundled_folder
from ..timeline.model import Library
from ..timeline.yaml_nodes import Node, load_yaml

Pattern = re.Pattern[str]
COUNTS = ("letters", "roman", "numbers")
_FORMS = {"heading": ("id",), "made": ("date",), "commences": ("date",)}
_PATTERNS = ("citing", "appendix", "term", "omission", "page_number")
_DIRECTION_PATTERNS = ("direction_number", "direction_heading", "direction_opening")
_ACTIONS = ("replace", "insert", "delete", "amend")
_OPTIONAL_SLOTS = {
    "commences": {"time"},
    "replace": {"clause"},
    "insert": {"clause", "place"},
    "delete": {"clause"},
    "amend": {"clause", "words"},
}
LABELS = ("summary", "description", "formula", "whole")
_NEVER = re.compile("(?!)")


@frozen
class PartLevel:
    """One level of the parts of a clause. The pattern's group is the part's label."""

    pattern: Pattern
    counts: str


@frozen(kw_only=True)
class NoticeStyle:
    """`heading`, `made` and `commences` are forms, with {id}, {date} and {time} in them."""

    heading: tuple[str, ...]
    made: tuple[str, ...]
    commences: tuple[str, ...]
    legend: dict[str, str] = field(hash=False)
    labels: dict[str, str] = field(hash=False)
    glossary: tuple[str, ...]
    blank: str
    schedule: str
    id: Pattern
    clause: Pattern
    parts: tuple[PartLevel, ...]
    citing: Pattern
    appendix: Pattern
    term: Pattern
    omission: Pattern
    page_number: Pattern
    directions: dict[str, tuple[str, ...]] = field(hash=False)
    direction_number: Pattern
    direction_heading: Pattern
    direction_opening: Pattern

    @property
    def reference(self) -> str:
        """The pattern of a clause's number with any of its parts, such as `1.2.3(a)(ii)`."""
        return rf"{self.clause.pattern}(?:\(\w{{1,6}}\))*"


def style_of(library: Library) -> NoticeStyle:
    """A rulebook that declares none has the bundled style, with the last and plainest of its headings."""
    section = only_section(library.files, "notices")
    return _bundled() if section is None else _read(section)


@cache
def _bundled() -> NoticeStyle:
    name = "rulebook/notices.yaml"
    style = _read(load_yaml(bundled_folder() / name, name).mapping()["notices"])
    return evolve(style, heading=style.heading[-1:])


def _read(section: Node) -> NoticeStyle:
    optional = ("legend", "labels", "glossary", "blank", "schedule", "parts", "directions")
    fields = section.fields((*_FORMS, "id", "clause"), (*optional, *_PATTERNS, *_DIRECTION_PATTERNS))
    legend = fields["legend"].fields(optional=("deleted", "inserted")) if "legend" in fields else {}
    labels = fields["labels"].fields(LABELS) if "labels" in fields else {}
    directions = fields["directions"].fields(optional=_ACTIONS) if "directions" in fields else {}
    parts = fields["parts"].items() if "parts" in fields else []
    levels = [each.fields(("pattern", "counts")) for each in parts]

    def pattern(name: str) -> Pattern:
        return _pattern(fields[name], grouped=name in ("appendix", "term")) if name in fields else _NEVER

    return NoticeStyle(
        heading=_forms(fields, "heading"),
        made=_forms(fields, "made"),
        commences=_forms(fields, "commences"),
        legend={name: node.text() for name, node in legend.items()},
        labels={name: node.text() for name, node in labels.items()} or _bundled().labels,
        glossary=tuple(node.text() for node in fields["glossary"].items()) if "glossary" in fields else (),
        blank=fields["blank"].text() if "blank" in fields else "",
        schedule=fields["schedule"].text() if "schedule" in fields else "Schedule",
        parts=tuple(
            PartLevel(_pattern(each["pattern"], grouped=True), each["counts"].choice(COUNTS))
            for each in levels
        ),
        directions={name: _forms(directions, name) for name in _ACTIONS if name in directions},
        **{name: pattern(name) for name in ("id", "clause", *_PATTERNS, *_DIRECTION_PATTERNS)},
    )


def _forms(fields: dict[str, Node], name: str) -> tuple[str, ...]:
    needed = set(_FORMS.get(name, ()))
    allowed = needed | _OPTIONAL_SLOTS.get(name, set())
    if not fields[name].items():
        raise fields[name].error(f"`{name}` needs at least one form")
    for node in fields[name].items():
        slots = re.findall(r"\{(.*?)\}", node.text())
        if not needed <= set(slots) <= allowed or len(slots) > len(set(slots)):
            rule = f"holds {{{_FORMS[name][0]}}} once" if needed else "holds {clause} at most once"
            raise node.error(f"a form of `{name}` {rule}, and no unknown name in braces")
    return tuple(node.text() for node in fields[name].items())


def _pattern(node: Node, *, grouped: bool) -> Pattern:
    try:
        # It is set within longer patterns, where a flag at its start would be refused.
        pattern = re.compile(f"(?:{node.text()})")
    except re.error as error:
        raise node.error(f"this is not a regular expression: {error.msg}") from None
    if pattern.groups != grouped:
        wanted = "one group in round brackets, around the label" if grouped else "no groups"
        raise node.error(f"this pattern must have {wanted}", "write (?:...) for brackets that only bind")
    if pattern.match(""):
        raise node.error("this pattern matches where there is no text at all")
    return pattern
