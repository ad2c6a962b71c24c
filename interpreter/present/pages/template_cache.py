"""Keeps compiled templates beside the parser's tables. They hold nothing of any facts or results."""

import hashlib
import sys
from contextlib import suppress
from pathlib import Path

import jinja2
from jinja2.bccache import Bucket, BytecodeCache

from ...language.cache_folder import cache_folder


class _TemplateCache(BytecodeCache):
    """A damaged file or a folder that cannot be written to costs only time.

    Jinja's own cache runs whatever code it finds, so one altered byte would alter every later page.
    """

    def __init__(self, folder: Path, settings: bytes) -> None:
        self._folder, self._settings = folder, settings

    def load_bytecode(self, bucket: Bucket) -> None:
        with suppress(OSError):
            seal, _, code = self._path(bucket).read_bytes().partition(b"\n")
            if seal == self._seal(code):
                bucket.bytecode_from_string(code)

    def dump_bytecode(self, bucket: Bucket) -> None:
        code = bucket.bytecode_to_string()
        with suppress(OSError):
            self._path(bucket).write_bytes(self._seal(code) + b"\n" + code)

    def _path(self, bucket: Bucket) -> Path:
        return self._folder / f"template-{sys.implementation.cache_tag}-{bucket.key}"

    def _seal(self, code: bytes) -> bytes:
        return hashlib.sha256(self._settings + code).hexdigest().encode()


def compiled_templates(settings: Path) -> BytecodeCache | None:
    """Jinja notices a change in a template, but not in itself or in the file that holds its `settings`."""
    try:
        return _TemplateCache(cache_folder(), jinja2.__version__.encode() + settings.read_bytes())
    except (OSError, RuntimeError):
        return None
