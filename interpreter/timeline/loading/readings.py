"""Rival readings of the text, and a user's own corrections. Both restate some versions of provisions."""

import os
import re
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from pathlib import Path

from attrs import evolve, field, frozen

from ...language.diagnostics import Place, choose_from, did_you_mean, refusal
from ..model import BASE, Library, Version
from ..yaml_nodes import Node, Problems, load_yaml, text_in
from .declarations import SECTIONS, entries_in, read_schema
from .provisions import WORDING_FIELDS, read_provisions
from .rule_files import read_sections

OURS, ABSENT = "ours", "absent"
_CORRECTION_SECTIONS = ("confirms", "corrects", "readings", "expects", "titles", *SECTIONS)

# An amendment's id, or base, and a clause.
VersionKey = tuple[str, str]
File = str | os.PathLike[str]


@frozen
class _Restatement:
    """`fields` replace the version's own. None takes the version away. `assumes` is a reading's doubt."""

    node: Node
    fields: Mapping[str, Node] | None
    remark: str
    assumes: str = ""


@frozen(eq=False)
class RivalReading:
    name: str
    summary: str
    reason: str
    place: Place
    restates: Mapping[VersionKey, _Restatement] = field(repr=False)

    def excludes(self, other: "RivalReading") -> bool:
        return not self.restates.keys().isdisjoint(other.restates)

    def bears_on(self, used: Collection[Version], library: Library) -> bool:
        """Whether it restates any of this wording, or may put other wording in its place."""
        keys, clauses = {(v.amendment, v.clause) for v in used}, {v.clause for v in used}
        wordings = {(v.amendment, v.clause) for v in library.versions if v.sets_wording}
        return any(
            key in keys or (key[1] in clauses and (key not in wordings or "commences" in (each.fields or {})))
            for key, each in self.restates.items()
        )


def declared_readings(library: Library) -> dict[str, RivalReading]:
    problems, found = Problems(), dict[str, RivalReading]()
    for file in library.files:
        for name, node in entries_in(file, "readings").items():
            with problems:
                if name in found:
                    raise refusal(f"the reading {name} is given twice", found[name].place, node.key_place)
                found[name] = _reading(name, node)
    problems.raise_any()
    return found


def with_readings(library: Library, names: str | Iterable[str]) -> Library:
    """The library under just these readings, whichever it followed before."""
    names = [names] if isinstance(names, str) else names
    wanted = tuple(name for name in dict.fromkeys(names) if name != OURS)
    if wanted == library.readings:
        return library
    known = declared_readings(library)
    for position, name in enumerate(wanted):
        if name not in known:
            hint = did_you_mean(name, known) or "`wemrules readings` lists them"
            raise refusal(f"there is no reading '{name}'", hint=hint)
        for other in wanted[:position]:
            for key in known[name].restates:
                if key in known[other].restates:
                    raise refusal(
                        f"{other} and {name} are different readings of {key[1]}", hint="choose one of them"
                    )
    keys = {key for name in (*library.readings, *wanted) for key in known[name].restates}
    return _restated(evolve(library, readings=wanted), keys, [known[name] for name in wanted])


def with_corrections(library: Library, files: File | Iterable[File]) -> Library:
    """Takes in a user's corrections and confirmations. It comes before any reading is chosen."""
    paths = [Path(each) for each in ([files] if isinstance(files, str | os.PathLike) else files)]
    if not paths:
        return library
    added = [
        read_sections(load_yaml(path, path.as_posix()), ("source",), _CORRECTION_SECTIONS)
        for path in dict.fromkeys(paths)
    ]
    library = evolve(library, files=(*library.files, *added))
    if any(section in file for file in added for section in SECTIONS):
        library = evolve(library, schema=read_schema(library.all_files))
    return _restated(library, set(_corrections(library)), [])


def restated_again(library: Library) -> Library:
    """Puts the corrections and the chosen readings back on versions that have been read afresh."""
    known = declared_readings(library)
    readings = [known[name] for name in library.readings]
    keys = {*_corrections(library), *(key for each in readings for key in each.restates)}
    return _restated(library, keys, readings)


def correction_files(library: Library) -> list[str]:
    return [file["source"].document.name for file in library.files if "source" in file]


def settled_by(library: Library, reading: RivalReading) -> str:
    """How the user's own copy has decided a version that a reading doubts, or "" if it has not."""
    corrections = _corrections(library)
    remarks = (f"{key[1]} is {corrections[key].remark}" for key in reading.restates if key in corrections)
    return next(remarks, "")


def readings_label(library: Library) -> str:
    """Words to put after a description of the rules."""
    names, files = library.readings, [Path(name).name for name in correction_files(library)]
    label = f", under the reading{'s' if len(names) > 1 else ''} {' and '.join(names)}" if names else ""
    return label + (f", with the corrections in {' and '.join(files)}" if files else "")


def prose(node: Node) -> str:
    """Its text on one line, which must not be blank."""
    if not node.text():
        raise node.error("this cannot be blank")
    return node.prose()


def _reading(name: str, node: Node) -> RivalReading:
    if not re.fullmatch(r"\w[\w.-]*", name) or name == OURS:
        hint = f"use letters, digits and -, and any name but {OURS}"
        raise refusal(f"'{name}' cannot be the name of a reading", node.key_place, hint=hint)
    fields = node.fields(("summary", "reason", "versions"))
    summary, reason = prose(fields["summary"]), prose(fields["reason"])
    restates = dict(
        _restatements(fields["versions"].mapping(), f"under the reading {name}", f"{summary} {reason}")
    )
    if not restates:
        raise fields["versions"].error("a reading must restate at least one version")
    return RivalReading(name, summary, reason, node.key_place, restates)


def _restatements(
    section: Mapping[str, Node], remark: str, assumes: str = ""
) -> Iterator[tuple[VersionKey, _Restatement]]:
    for amendment, clauses in section.items():
        for clause, node in clauses.mapping().items():
            fields = None if node.content == ABSENT else node.mapping()
            if fields is not None and "formula" in fields and "summary" not in fields:
                raise node.error("a new formula needs a summary of what it says", "add `summary: ...`")
            yield (amendment, clause), _Restatement(node, fields, remark, assumes)


def _corrections(library: Library) -> dict[VersionKey, _Restatement]:
    found: dict[VersionKey, _Restatement] = {}
    for file in (each for each in library.files if "source" in each):
        source = prose(file["source"])
        listed = list(_restatements(entries_in(file, "corrects"), "corrected"))
        for amendment, clauses in entries_in(file, "confirms").items():
            listed += [((amendment, n.text()), _Restatement(n, {}, "confirmed")) for n in clauses.items()]
        for key, each in listed:
            place = each.node.key_place
            if key in found:
                message = f"{key[1]} in {key[0]} is corrected or confirmed twice"
                raise refusal(message, found[key].node.key_place, place)
            where = f"{Path(place.file).name}:{place.line}"
            found[key] = evolve(each, remark=f"{each.remark} in {where} from {source}")
    return found


def _restated(library: Library, keys: set[VersionKey], readings: Sequence[RivalReading]) -> Library:
    """Reads these versions again: from their files, then any correction, then any of these readings."""
    layers = [_corrections(library), *(reading.restates for reading in readings)]
    problems, versions = Problems(), dict[VersionKey, Sequence[Version]]()
    for key in sorted(keys):
        with problems:
            versions[key] = _versions(library, key, [layer[key] for layer in layers if key in layer])
    problems.raise_any()

    def revised(amendment: str, old: Sequence[Version]) -> tuple[Version, ...]:
        held: dict[str, list[Version]] = {clause: [] for clause in _written(library, amendment)}
        for version in old:
            held.setdefault(version.clause, []).append(version)
        held |= {clause: list(new) for (owner, clause), new in versions.items() if owner == amendment}
        return tuple(version for stages in held.values() for version in stages)

    touched = {amendment for amendment, _ in keys}
    amendments = tuple(
        evolve(each, versions=revised(each.id, each.versions)) if each.id in touched else each
        for each in library.amendments
    )
    return evolve(library, base=revised(BASE, library.base), amendments=amendments)


def _written(library: Library, amendment: str) -> dict[str, Node]:
    files = (
        library.files if amendment == BASE else [a.sections for a in library.amendments if a.id == amendment]
    )
    return {clause: node for file in files for clause, node in entries_in(file, "provisions").items()}


def _versions(library: Library, key: VersionKey, restatements: Sequence[_Restatement]) -> list[Version]:
    amendment, clause = key
    made = {each.id: each for each in library.made}
    written = _written(library, amendment)
    node, remark = written.get(clause), ""
    for each in restatements:
        if amendment != BASE and amendment not in made:
            hint = choose_from(amendment, [BASE, *made])
            raise refusal(f"there is no amendment {amendment}", each.node.key_place, hint=hint)
        if node is None and "action" not in (each.fields or {}):
            writers = [version.amendment for version in library.versions if version.clause == clause]
            hint = f"these have one: {', '.join(writers)}" if writers else did_you_mean(clause, written)
            message = f"{amendment} has no version of {clause}"
            raise refusal(message, each.node.key_place, hint=hint or "to add one, give its `action`")
        node, remark = _merged(node, each, is_base=amendment == BASE), each.remark
    if node is None:
        return []
    own = made.get(amendment)
    dates = (own.made, own.commences, own.sections.get("expires")) if own else (None, None, None)
    section = evolve(node, content={clause: node})
    versions = read_provisions(section, library.schema.calendar.day_starts, amendment, *dates)
    return [evolve(version, remark=remark) for version in versions]


def _merged(old: Node | None, new: _Restatement, *, is_base: bool) -> Node | None:
    if new.fields is None:
        return None
    if old is not None and isinstance(old.content, list):
        if new.fields:
            hint = "it can only be confirmed or left out; to change it, copy the rulebook"
            raise refusal("this provision is changed in stages", new.node.key_place, old.key_place, hint=hint)
        return evolve(old, content=[_merged(stage, new, is_base=is_base) or stage for stage in old.content])
    fields = dict(old.mapping()) if old else {}
    fields.pop("assumes", None)
    if "formula" in new.fields:
        fields.pop("text", None)
    if "action" in new.fields and new.fields["action"].text() not in ("insert", "replace"):
        fields = {name: node for name, node in fields.items() if name not in WORDING_FIELDS}

    def put(name: str, text: str) -> None:
        fields[name] = evolve(new.node, content=text)

    if new.assumes:
        put("evidence", "reconstructed")
        put("assumes", new.assumes)
    elif text_in(fields, "evidence") != "supplied" or "formula" in new.fields:
        put("evidence", "legible")
    fields |= new.fields
    if is_base and "action" in fields:
        fields.pop("action").choice(["insert"])
    # A confirmed version is still where the rulebook has it.
    return evolve(new.node if new.fields or old is None else old, content=fields)
