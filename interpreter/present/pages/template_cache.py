"""Keeps compiled templates beside the parser's tables. They hold nothing of any facts or results."""

import sys
from pathlib import Path

import jinja2
from jinja2.bccache import Bucket, BytecodeCache

from ...language.disk_cache import read_cached, write_cached


class _TemplateCache(BytecodeCache):
    """Jinja's own cache runs whatever code it finds, so one altered byte would alter every later page."""

    def __init__(self, settings: bytes) -> None:
        self._settings = settings

    def load_bytecode(self, bucket: Bucket) -> None:
        if (code := read_cached(_name(bucket), self._settings)) is not None:
            bucket.bytecode_from_string(code)

    def dump_bytecode(self, bucket: Bucket) -> None:
        write_cached(_name(bucket), self._settings, bucket.bytecode_to_string())


def _name(bucket: Bucket) -> str:
    return f"template-{sys.implementation.cache_tag}-{bucket.key}"


def compiled_templates(settings: Path) -> BytecodeCache | None:
    """Jinja notices a change in a template, but not in itself or in the file that holds its `settings`."""
    try:
        return _TemplateCache(jinja2.__version__.encode() + settings.read_bytes())
    except OSError:
        return None
