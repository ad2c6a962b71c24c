"""What the public functions accept."""

import os
from collections.abc import Mapping, Sequence
from typing import Any

from ...facts.source import Facts
from ...timeline.selection import When

FactsLike = Facts | str | os.PathLike[str] | Mapping[str, Any]
Only = Mapping[str, When | Sequence[When]]
Keys = str | Sequence[str]


def key_list(keys: Keys) -> list[str]:
    listed = keys.split(",") if isinstance(keys, str) else keys
    return list(dict.fromkeys(key.strip().lower() for key in listed if key.strip()))
