"""What an auditor has written about a statement. A project keeps it in notes/, as a JSON file for each."""

import hashlib
import json
from collections.abc import Mapping

from attrs import asdict, field, frozen
from attrs.validators import instance_of

from ...language.diagnostics import Diagnostic, WemrulesError, refusal
from ...runtime.project import STALE, Project

WHOLE = "the whole statement"


@frozen
class Note:
    """`line` names a difference, or is WHOLE. `finding` is what was found there when the note was written."""

    amount: str = field(validator=instance_of(str))
    line: str = field(validator=instance_of(str))
    text: str = field(default="", validator=instance_of(str))
    finding: str = field(default="", validator=instance_of(str))

    @property
    def version(self) -> str:
        return self.text and hashlib.sha256(self.text.encode()).hexdigest()[:24]


# By amount and line.
Notes = Mapping[tuple[str, str], Note]


def read_notes(content: str | bytes, name: str) -> Notes:
    try:
        notes = [Note(**each) for each in json.loads(content or "[]")]
    except (ValueError, TypeError):
        raise refusal(f"{name} is not a file of notes, as the workbench writes them") from None
    return {(note.amount, note.line): note for note in notes}


def notes_in(project: Project, statement: str) -> tuple[Notes, str]:
    """With the version of their file."""
    text, version = project.read("notes", f"{statement}.json")
    return read_notes(text, f"notes/{statement}.json"), version


def save_note(project: Project, statement: str, note: Note, seen: str) -> None:
    """`seen` is the version of this one note, so that tabs on different lines do not hinder each other."""
    (notes, version), key = notes_in(project, statement), (note.amount, note.line)
    if notes.get(key, Note(*key)).version not in (seen, note.version):
        message = "this note has changed since the page was opened, so it is left as it is"
        hint = "copy what you typed, then open the page again to see the newer note"
        raise WemrulesError(Diagnostic(message, hint=hint, code=STALE))
    kept = [asdict(each) for each in {**notes, key: note}.values() if each.text]
    project.write("notes", f"{statement}.json", json.dumps(kept, indent=2, ensure_ascii=False), version)
