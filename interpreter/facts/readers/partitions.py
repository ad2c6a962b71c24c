"""A Parquet table that is a folder of files, with some of its columns in the names of their folders."""

import os
from pathlib import Path
from urllib.parse import unquote

_BLANK = "__HIVE_DEFAULT_PARTITION__"


def partition_files(folder: Path) -> list[Path]:
    """Every file of such a folder, less its writer's notes. There are none if it holds anything else."""
    found = []
    for root, folders, names in os.walk(folder, followlinks=True):
        # Only its log says which of a Delta table's files still count.
        if "_delta_log" in folders:
            return []
        folders[:] = [name for name in folders if "=" in name or not name.startswith((".", "_"))]
        files = [Path(root, name) for name in names if not name.startswith((".", "_"))]
        if any(file.suffix.lower() not in (".parquet", ".parq") for file in files):
            return []
        found += files
    return sorted(found)


def partition_columns(name: str) -> dict[str, str | None]:
    """What the folders on a file's path say of all its rows, as in meter/year=2011/part-0.parquet."""
    pairs = (folder.split("=", 1) for folder in name.replace("\\", "/").split("/")[:-1] if "=" in folder)
    return {unquote(column): None if value == _BLANK else unquote(value) for column, value in pairs}
