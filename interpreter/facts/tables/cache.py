"""What has been read from one source, kept for every rulebook that opens it."""

from collections.abc import Callable, Hashable, Mapping
from functools import cached_property
from pathlib import Path
from threading import RLock
from typing import Any, TypeVar

from ...runtime.memory import reuse_freed_memory
from ...runtime.threads import fit_under_cap
from ..discovery.catalogue import Catalogue

T = TypeVar("T")


class FactCache:
    """Hold `lock` while using it."""

    def __init__(self, source: Path | Mapping[str, object]) -> None:
        fit_under_cap()
        reuse_freed_memory()
        self.lock = RLock()
        self._source = source
        self._kept: dict[Hashable, Any] = {}

    @cached_property
    def catalogue(self) -> Catalogue:
        return Catalogue(self._source)

    def keep(self, depends_on: Hashable, make: Callable[[], T]) -> T:
        if depends_on not in self._kept:
            self._kept[depends_on] = make()
        kept: T = self._kept[depends_on]
        return kept
