"""Reads the `provisions` section of a rule file."""

from ...language.calendar import instant_text
from ...language.formula import Formula, split_definitions
from ..model import ACTIONS, BASE, EVIDENCE, WRITTEN_ACTIONS, Version, is_within
from ..yaml_nodes import Node, Problems, text_in
from .calendar_declaration import read_instant

WORDING_FIELDS = ("formula", "continues", "adds_over", "calendar", "lists", "lists_all")
_BASE_FIELDS = ("assumes", "text", *WORDING_FIELDS)
_CHANGE_FIELDS = (
    "assumes",
    "commences",
    "expires",
    "drafted_against",
    "fingerprint",
    "to",
    *WORDING_FIELDS,
    "text",
    "text_before",
    "reviewed",
    "restates",
)
# The actions that a field goes with. The first is the one to suggest.
_ACTIONS_FOR = {
    **dict.fromkeys(WORDING_FIELDS, ("replace", "insert")),
    "text": ("reword", "insert", "replace", "reprint"),
    "text_before": ("reword", "insert", "replace", "repeal", "renumber"),
    "restates": ("reword",),
    "to": ("renumber",),
}


def read_provisions(
    section: Node,
    day_starts: int,
    amendment: str = BASE,
    made: int | None = None,
    commences: int | None = None,
    expires: Node | None = None,
) -> tuple[Version, ...]:
    problems, versions = Problems(), []
    for clause, node in section.mapping().items():
        with problems:
            stages: list[Version] = []
            for stage in node.stages() if amendment != BASE and node.content else [node]:
                change = _version(clause, stage, day_starts, amendment, made, commences)
                if stages and not _may_follow(stages[-1], change):
                    hint = "give each its own `commences`, in order of date"
                    raise stage.error(f"this change to {clause} must commence after the one above it", hint)
                stages.append(change)
                versions.append(change)
                if (ends := stage.mapping().get("expires", expires)) is not None and ends.text():
                    versions += _expiry(change, ends, day_starts)
    problems.raise_any()
    return tuple(versions)


def _may_follow(earlier: Version, change: Version) -> bool:
    """Whether a stage commences after the one before. Only a renumbering may share its instant."""
    if earlier.commences == change.commences:
        return (earlier.action, change.action) == ("renumber", "insert") or (
            change.action == "renumber" and earlier.action in ("replace", "reword")
        )
    return (
        earlier.commences is not None
        and change.commences is not None
        and earlier.commences < change.commences
    )


def _expiry(change: Version, node: Node, day_starts: int) -> list[Version]:
    instant = read_instant(node, day_starts)
    if change.commences is None:
        raise node.error("what expires must also commence", "add a line such as `commences: 2030-01-01`")
    if instant <= change.commences:
        raise node.error(
            f"{change.clause} must expire after it commences, which is at {instant_text(change.commences)}"
        )
    if change.action == "renumber":
        raise node.error(
            f"the renumbering of {change.clause} cannot expire",
            "give `expires` to the other provisions alone, and renumber it again in a later stage",
        )
    if change.action == "reprint":
        return []
    summary = "The change expires."
    return [
        Version(
            change.clause,
            change.amendment,
            "expire",
            summary,
            "legible",
            node.place,
            change.made,
            instant,
            ends=change,
        )
    ]


def _new_number(clause: str, fields: dict[str, Node]) -> str:
    number = text_in(fields, "to")
    if not number:
        raise fields["action"].error(f"say what {clause} is renumbered as", "add `to:` and its new number")
    if is_within(number, clause) or is_within(clause, number):
        raise fields["to"].error(f"{clause} cannot be renumbered as itself, its part or its whole")
    return number


def _version(
    clause: str, node: Node, day_starts: int, amendment: str, made: int | None, commences: int | None
) -> Version:
    if amendment == BASE:
        fields = node.fields(("summary", "evidence"), _BASE_FIELDS)
        action = "insert"
    else:
        fields = node.fields(("action", "summary", "evidence"), _CHANGE_FIELDS)
        action = fields["action"].choice(WRITTEN_ACTIONS)
    evidence = fields["evidence"].choice(EVIDENCE)
    if not clause:
        raise node.error("a provision needs a clause number or a name")
    if evidence == "reconstructed" and "assumes" not in fields:
        raise fields["evidence"].error("say what is lost and what is assumed", "add `assumes: ...`")
    for name, actions in _ACTIONS_FOR.items():
        if name in fields and action not in actions:
            raise fields["action"].error(f"`{name}` does not go with {action}", f"use `action: {actions[0]}`")

    def paragraphs(name: str) -> str:
        lines = fields[name].text().splitlines() if name in fields else []
        return "\n".join(" ".join(line.split()) for line in lines if line.strip())

    def listed(name: str) -> tuple[str, ...] | None:
        return tuple(item.text() for item in fields[name].items()) if name in fields else None

    context = f"clause {clause}" if clause[0].isdigit() else clause
    if amendment != BASE:
        context += f", as {ACTIONS[action]} by {amendment}"
    formulas = read_formulas(fields["formula"], context) if "formula" in fields else ()
    return Version(
        clause,
        amendment,
        action,
        text_in(fields, "summary"),
        evidence,
        node.key_place,
        made,
        read_instant(fields["commences"], day_starts) if "commences" in fields else commences,
        text_in(fields, "assumes"),
        fields["formula"].text() if "formula" in fields else "",
        formulas,
        text_in(fields, "drafted_against"),
        listed("adds_over"),
        "calendar" in fields and fields["calendar"].flag(),
        listed("lists"),
        "lists_all" not in fields or fields["lists_all"].flag(),
        fingerprint=text_in(fields, "fingerprint"),
        new_number=_new_number(clause, fields) if action == "renumber" else "",
        text=paragraphs("text"),
        text_before=paragraphs("text_before"),
        is_reviewed="reviewed" not in fields or fields["reviewed"].flag(),
        restates="restates" in fields and fields["restates"].flag(),
        continues=_continued(fields["continues"], formulas) if "continues" in fields else (),
    )


def _continued(node: Node, formulas: tuple[Formula, ...]) -> tuple[tuple[str, str], ...]:
    """A single old name goes with the provision's first formula."""
    names = [formula.name for formula in formulas]
    given = node.content if isinstance(node.content, dict) else {"".join(names[:1]): node}
    if not given.keys() <= set(names):
        raise node.error("`continues` is for this provision's own formulas", "write `continues: {new: old}`")
    return tuple((new, old.text()) for new, old in given.items())


def read_formulas(node: Node, context: str) -> tuple[Formula, ...]:
    node.text()  # refuses a list or a mapping
    block, document = str(node.content), node.document
    starts = _line_starts(node, block.split("\n"))
    return tuple(
        Formula(
            name,
            text,
            document.name,
            starts[first : first + text.count("\n") + 1],
            context,
            document.is_bundled,
            document.format,
        )
        for name, first, text in split_definitions(block)
    )


def _line_starts(node: Node, lines: list[str]) -> tuple[tuple[int, int], ...]:
    """Where each line of the formula stands in the file. Exact for a `|` block or a single line."""
    if node.style != "|":
        return ((node.line, node.column + bool(node.style)),) * len(lines)
    first = next((index for index, line in enumerate(lines) if line.strip()), 0)
    indent = len(node.document.line(node.line + 1 + first)) - len(lines[first])
    return tuple((node.line + 1 + index, max(indent, 0) + 1) for index in range(len(lines)))
