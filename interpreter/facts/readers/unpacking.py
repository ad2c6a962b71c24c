"""Files as plain bytes on disk: unpacked, within the limits, and as UTF-8 where they say what they are."""

import codecs
import io
import posixpath
import re
import shutil
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path, PurePosixPath
from tempfile import TemporaryDirectory
from typing import BinaryIO
from urllib.parse import unquote

from ...language import limits
from ...language.diagnostics import Place, refusal
from ...runtime import progress
from ..base.sources_file import SourcesFile

_PIECE = 1 << 20
_MOST_MEMBERS = 10_000
_ADDED_BY_SYSTEM = re.compile(r"\.|__MACOSX|~\$|(thumbs\.db|desktop\.ini)$", re.IGNORECASE)
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
# What zipfile and gzip raise for a damaged, encrypted or oddly packed file.
DAMAGED = (zipfile.BadZipFile, zlib.error, EOFError, NotImplementedError, RuntimeError, ValueError)


class File:
    """`name` is how messages refer to it. A temporary one lasts as long as its `scratch` folder."""

    def __init__(self, path: Path, name: str, scratch: "TemporaryDirectory[str] | None" = None) -> None:
        self.path, self.name, self.scratch = path, name, scratch
        self._stamp: tuple[int, int] | None = None

    @property
    def suffix(self) -> str:
        return PurePosixPath(self.name.lower().removesuffix(".gz")).suffix

    @contextmanager
    def opened(self) -> Iterator[BinaryIO]:
        try:
            status = self.path.stat()
            if not self.path.is_file():
                raise refusal(f"{self.name} is not a file", hint="for the files in a folder, write FOLDER/*")
            stamp = (status.st_size, status.st_mtime_ns)
            # Columns read at different times must come from the same rows.
            if self._stamp not in (None, stamp):
                raise refusal(f"{self.name} has changed since it was first read", hint="load the facts again")
            self._stamp = stamp
            with self.path.open("rb") as file:
                yield file
        except OSError as error:
            raise refusal(f"cannot read {self.name}: {error.strerror or error}") from None

    def head(self, size: int) -> bytes:
        with self.opened() as file:
            return file.read(size)

    def scratch_file(self) -> "File":
        scratch = TemporaryDirectory(prefix="wemrules-")
        return File(Path(scratch.name) / "file", self.name, scratch)


def require_unpackable(name: str, packed: int, unpacked: int) -> None:
    most = min(limits.UNPACKED_BYTES, max(limits.UNPACKED_FREELY, packed * limits.UNPACKED_RATIO))
    if unpacked > most:
        raise refusal(
            f"{name} unpacks to more than the limit of {most:,} bytes",
            hint=f"a file may unpack to {limits.UNPACKED_RATIO} times its size, up to "
            f"{limits.UNPACKED_BYTES:,} bytes; if it is sound, give its contents as plain CSV",
        )


@contextmanager
def opened_archive(file: File) -> Iterator[zipfile.ZipFile]:
    """No member yields more than its stated size, so the limit is checked before any is read."""
    with file.opened() as raw:
        try:
            with zipfile.ZipFile(raw) as archive:
                members = archive.infolist()
                require_unpackable(file.name, file.path.stat().st_size, sum(m.file_size for m in members))
                if len(members) > _MOST_MEMBERS:
                    raise refusal(f"{file.name} holds more than {_MOST_MEMBERS:,} files")
                if any(m.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED) for m in members):
                    raise refusal(f"{file.name} is packed by an unusual method", hint="unpack it first")
                yield archive
        except DAMAGED:
            hint = "save or download it again, without a password"
            raise refusal(f"{file.name} is damaged, cut short or locked", hint=hint) from None


def part_key(name: str) -> str:
    """The name of a workbook's part, whatever its case, slashes and escapes."""
    return posixpath.normpath(unquote(name).replace("\\", "/")).lstrip("/").lower()


def unzipped(file: File) -> list[File]:
    """The files in an archive, less those that an operating system adds, laid out as they were."""
    scratch, found = TemporaryDirectory(prefix="wemrules-"), {}
    with opened_archive(file) as archive:
        for member in archive.infolist():
            # Older Windows tools write backslashes between folders.
            member.filename = member.filename.replace("\\", "/")
        members = sorted(archive.infolist(), key=lambda member: member.filename)
        for done, member in enumerate(members):
            progress.report(f"Unpacking {file.name}", done, len(members))
            pieces = PurePosixPath(member.filename).parts
            if pieces and not member.is_dir() and not any(map(_ADDED_BY_SYSTEM.match, pieces)):
                path = Path(archive.extract(member, scratch.name))
                if path in found:
                    raise refusal(f"{file.name} holds {member.filename} twice", hint="keep one of them")
                found[path] = File(path, f"{file.name}/{member.filename}", scratch)
    if not found:
        raise refusal(f"{file.name} holds no files")
    return list(found.values())


def gunzipped(file: File) -> File:
    import gzip

    plain = file.scratch_file()
    with file.opened() as raw, gzip.open(raw) as packed, plain.path.open("wb") as out:
        try:
            while piece := packed.read(_PIECE):
                require_unpackable(file.name, raw.tell(), out.tell() + len(piece))
                out.write(piece)
                progress.report(f"Unpacking {file.name}", raw.tell(), file.path.stat().st_size)
        except (gzip.BadGzipFile, *DAMAGED):
            raise refusal(f"{file.name} is damaged or cut short", hint="save or download it again") from None
    return plain


def as_utf8(file: File, settings: SourcesFile) -> File:
    """The file, or a copy if it is known to be in another encoding or ends its lines with CR alone."""
    head = file.head(1 << 16)
    encoding = next((name for mark, name in _MARKS if head.startswith(mark)), settings.text("encoding"))
    if not encoding and len(head) > 3 and head[:4].count(0) == 2:
        encoding = "utf-16-be" if head[0] == 0 else "utf-16-le"
    is_utf8 = codecs.lookup(encoding or "utf-8").name == "utf-8"
    if is_utf8 and head[:-1].count(b"\r") == head.count(b"\r\n"):
        return file
    plain = file.scratch_file()
    errors = "surrogateescape" if is_utf8 else "strict"
    with file.opened() as raw, plain.path.open("w", encoding="utf-8", errors=errors, newline="") as out:
        try:
            with io.TextIOWrapper(raw, encoding or "utf-8", errors) as text:
                shutil.copyfileobj(text, out)
        except UnicodeError:
            hint = settings.hint("save it again as UTF-8", "encoding: NAME")
            raise refusal(
                f"this file is not {encoding} text throughout", Place(file.name), hint=hint
            ) from None
    return plain
