"""Files are written whole or not at all, and never over an input."""

import os
from collections.abc import Iterable, Iterator, Mapping
from contextlib import ExitStack, contextmanager
from pathlib import Path

from ..language.diagnostics import refusal


@contextmanager
def whole_file(path: str | os.PathLike[str], inputs: Iterable[Path] = ()) -> Iterator[Path]:
    """Gives a temporary path to write to, which takes the place of `path` only if the block finishes."""
    target = Path(path)
    try:
        if target.exists() and any(each.exists() and target.samefile(each) for each in inputs):
            raise refusal(
                f"{target} is one of the inputs, so it is not written over", hint="choose another name"
            )
        if target.exists() and not target.is_file():
            raise refusal(f"{target} is not a file", hint="choose another name")
        partial = target.resolve().with_name(f".{target.stem}.{os.urandom(4).hex()}{target.suffix}")
        partial.touch()
        try:
            yield partial
            partial.replace(target.resolve())
        finally:
            partial.unlink(missing_ok=True)
    except OSError as error:
        raise refusal(f"cannot write {target}: {error.strerror}") from None


def write_new_files(texts: Mapping[Path, str]) -> None:
    """Writes them all, or none. None may be there already."""
    require_new(texts)
    with ExitStack() as stack:
        for path, text in texts.items():
            stack.enter_context(whole_file(path)).write_text(text, encoding="utf-8")


def require_new(paths: Iterable[Path]) -> None:
    """Also makes their folders."""
    for path in paths:
        if os.path.lexists(path):
            raise refusal(f"{path} is already there", hint="choose a new name, or an empty folder")
        try:
            path.parent.mkdir(parents=True, exist_ok=True)
        except OSError as error:
            raise refusal(f"cannot write to {path.parent}: {error.strerror}") from None
