"""Keeps compiled templates beside the parser's tables. They hold nothing of any facts or results."""

import pickle
import sys
import zlib
from contextlib import suppress
from pathlib import Path

import jinja2
from jinja2.bccache import Bucket, FileSystemBytecodeCache

from ...language.cache_folder import cache_folder


class _TemplateCache(FileSystemBytecodeCache):
    """A damaged file or a folder that cannot be written to costs only time."""

    def load_bytecode(self, bucket: Bucket) -> None:
        with suppress(OSError, EOFError, ValueError, pickle.UnpicklingError):
            super().load_bytecode(bucket)

    def dump_bytecode(self, bucket: Bucket) -> None:
        with suppress(OSError):
            super().dump_bytecode(bucket)


def compiled_templates(settings: Path) -> FileSystemBytecodeCache | None:
    """Jinja notices a change in a template, but not in itself or in the file that holds its `settings`."""
    try:
        stamp = zlib.crc32(jinja2.__version__.encode() + settings.read_bytes())
        return _TemplateCache(str(cache_folder()), f"template-{sys.implementation.cache_tag}-{stamp:08x}-%s")
    except (OSError, RuntimeError):
        return None
