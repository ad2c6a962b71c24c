"""A project is a plain folder of someone's work, with a folder in it for each kind of file."""

import hashlib
import os
import re
from pathlib import Path
from threading import RLock
from typing import Literal, get_args

from ..language.diagnostics import Diagnostic, WemrulesError, choose_from, refusal
from .atomic_write import whole_file

FileKind = Literal["facts", "revised", "statements", "drafts", "notes"]
KINDS: tuple[FileKind, ...] = get_args(FileKind)
STALE = "stale-version"
_MOST_NAME_BYTES = 150
# What some system forbids in a name, hides, or takes for a device. A project may be copied to any of them.
_BAD_NAME = re.compile(r'[<>:"/\\|?*]|^[. ]|^~\$|[. ]$|^(con|prn|aux|nul|com\d|lpt\d)(\.|$)', re.IGNORECASE)
_WRITING = RLock()


class Project:
    """A file's version is a digest of its content, or "" if there is no such file.

    Whoever changes a file must give the version that they last saw, so that newer work is never lost.
    """

    def __init__(self, folder: str | os.PathLike[str]) -> None:
        self.folder = Path(folder)
        if not os.path.isdir(self.folder):
            raise refusal(f"there is no project at {folder}", hint="a project is a folder")

    @classmethod
    def start(cls, folder: str | os.PathLike[str]) -> "Project":
        """Opens the project, and makes whichever of its folders are not there."""
        try:
            for kind in KINDS:
                Path(folder, kind).mkdir(parents=True, exist_ok=True)
        except OSError as error:
            raise refusal(f"cannot start a project at {folder}: {error.strerror}") from None
        return cls(folder)

    @property
    def name(self) -> str:
        return self.folder.resolve().name

    def names(self, kind: FileKind) -> list[str]:
        """Every file of a kind, less those that editors and systems keep for themselves."""
        paths = (self.folder / kind).glob("*")
        return sorted(path.name for path in paths if path.is_file() and not path.name.startswith((".", "~$")))

    def facts(self, kind: FileKind = "facts") -> str | None:
        """The folder of the facts, or of the revised facts, if it holds any."""
        names = (path.name for path in (self.folder / kind).glob("*") if path.name != "sources.yaml")
        return str(self.folder / kind) if any(not name.startswith((".", "~$")) for name in names) else None

    def statements(self) -> dict[str, str]:
        """Each one's path by its file's name. NAME.sources.yaml says how to read one."""
        names = (name for name in self.names("statements") if not name.endswith(".sources.yaml"))
        return {name: str(self.folder / "statements" / name) for name in names}

    def drafts(self) -> dict[str, str]:
        """The path of each NAME.yaml, by its NAME. NAME.trial.yaml has what it is tried on."""
        names = (n for n in self.names("drafts") if n.endswith(".yaml") and not n.endswith(".trial.yaml"))
        return {name.removesuffix(".yaml"): str(self.folder / "drafts" / name) for name in names}

    def draft(self, name: str) -> str:
        if name not in (drafts := self.drafts()):
            raise refusal(f"the project has no draft called '{name}'", hint=choose_from(name, drafts))
        return drafts[name]

    def path(self, kind: FileKind, name: str) -> Path:
        """Where a file is or would be. It is refused if that could be outside the project."""
        if not name or not name.isprintable() or _BAD_NAME.search(name):
            hint = 'leave out < > : " / \\ | ? *, and do not begin or end it with a dot or a space'
            raise refusal(f"{name!r} cannot be the name of a file", hint=hint)
        if len(name.encode()) > _MOST_NAME_BYTES:
            raise refusal(f"the name '{name[:30]}…' is too long", hint="use a shorter one")
        path = self.folder / kind / name
        if os.path.realpath(path) != str(self.folder.resolve() / kind / name):
            hint = "put a copy of what it leads to in its place"
            raise refusal(f"{kind}/{name} is reached through a link, which is not followed", hint=hint)
        return path

    def read(self, kind: FileKind, name: str) -> tuple[str, str]:
        """A file's text and its version. Both are "" if it is not there."""
        content = self._content(kind, name)
        try:
            return (content or b"").decode("utf-8-sig"), _version(content)
        except UnicodeDecodeError:
            raise refusal(f"{kind}/{name} is not text in UTF-8", hint="save it again as UTF-8") from None

    def version(self, kind: FileKind, name: str) -> str:
        return _version(self._content(kind, name))

    def write(self, kind: FileKind, name: str, content: str | bytes, version: str = "") -> str:
        """Writes the file whole or not at all, and gives its new version."""
        content = content.encode() if isinstance(content, str) else content
        with _WRITING:
            if self._content(kind, name) != content:
                self._require_version(kind, name, version)
                for other in self.names(kind):
                    if other != name and other.casefold() == name.casefold():
                        raise refusal(f"the project already has {other}", hint="choose another name")
                self.start(self.folder)
                with whole_file(self.path(kind, name)) as partial, partial.open("wb") as file:
                    file.write(content)
                    file.flush()
                    os.fsync(file.fileno())
        return _version(content)

    def remove(self, kind: FileKind, name: str, version: str) -> None:
        with _WRITING:
            self._require_version(kind, name, version)
            try:
                self.path(kind, name).unlink(missing_ok=True)
            except OSError as error:
                raise refusal(f"cannot remove {kind}/{name}: {error.strerror}") from None

    def _require_version(self, kind: FileKind, name: str, version: str) -> None:
        if self.version(kind, name) != version:
            why = f"{name} has changed since this page was opened" if version else f"the project has {name}"
            hint = "copy anything that you typed, then open the page again to see the newer work"
            raise WemrulesError(Diagnostic(f"{why}, so it is left as it is", hint=hint, code=STALE))

    def _content(self, kind: FileKind, name: str) -> bytes | None:
        try:
            return self.path(kind, name).read_bytes()
        except FileNotFoundError:
            return None
        except OSError as error:
            raise refusal(f"cannot read {kind}/{name}: {error.strerror}") from None


def _version(content: bytes | None) -> str:
    return "" if content is None else hashlib.sha256(content).hexdigest()[:24]
