"""The public handle on a user's facts. Importing it loads neither Polars nor NumPy."""

import os
from collections.abc import Mapping
from pathlib import Path
from threading import Lock
from typing import TYPE_CHECKING, Any

from ..language.diagnostics import refusal

if TYPE_CHECKING:
    from ..language.schema import Schema
    from ..timeline.yaml_nodes import Node
    from .base.model import FactSet
    from .tables.cache import FactCache


class Facts:
    """A folder, workbook, YAML or JSON file, or a mapping of table names to data frames, paths or rows.

    Nothing is read until it is needed. What has been read is kept, so one `Facts` serves many
    runs and drafts. Make a new one to see changes to the files.
    """

    def __init__(self, source: str | os.PathLike[str] | Mapping[str, Any]) -> None:
        self._source: Path | dict[str, Any]
        if isinstance(source, Mapping):
            self._source = {str(name): table for name, table in source.items()}
        elif isinstance(source, str | os.PathLike):
            self._source = Path(source)
        else:
            raise refusal(
                f"facts cannot be read from a {type(source).__name__}",
                hint="give a path, or a mapping of table names to data frames",
            )
        self._store: FactCache | None = None
        self._lock = Lock()

    def __repr__(self) -> str:
        source = self._source
        return f"Facts({str(source)!r})" if isinstance(source, Path) else f"<Facts: {', '.join(source)}>"

    def _open(self, schema: "Schema", layouts: "Node | None" = None) -> "FactSet":
        from .tables.factset import OpenFacts

        return OpenFacts(self._stored(), schema, layouts)

    def _files(self) -> list[Path]:
        """Every existing file that these facts read or could read, with `sources.yaml` and its files."""
        store = self._stored()
        with store.lock:
            return store.catalogue.files()

    def _stored(self) -> "FactCache":
        from .tables.cache import FactCache

        with self._lock:
            self._store = self._store or FactCache(self._source)
            return self._store


def as_facts(given: Facts | str | os.PathLike[str] | Mapping[str, Any]) -> Facts:
    """A `Facts` is passed on as it is, so that what it has read is kept."""
    return given if isinstance(given, Facts) else Facts(given)


def source_files(facts: Facts) -> list[Path]:
    """Every file that these facts could read. It refuses a path that holds no facts."""
    return facts._files()
