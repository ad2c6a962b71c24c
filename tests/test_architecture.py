import ast
import re

import wemrules
from support import ROOT

LAYERS = ["language", "timeline", "facts", "evaluate", "analysis", "present", "commands"]
SOURCES = sorted((ROOT / "interpreter").glob("*/**/*.py"))


def test_each_layer_imports_only_from_those_above_it():
    upward = []
    for path in SOURCES:
        parts = path.relative_to(ROOT / "interpreter").parts
        for node in ast.walk(ast.parse(path.read_text())):
            if isinstance(node, ast.ImportFrom) and node.level == len(parts) and node.module:
                target = node.module.split(".")[0]
                if LAYERS.index(target) > LAYERS.index(parts[0]):
                    upward.append((parts, target))
    assert upward == []


def test_the_interpreter_knows_nothing_about_electricity():
    market = re.compile(
        r"RC_20\d\d|6\.17\.6|MCAP|curtailable|loss_factor|\bfacility\b|\b08:00", re.IGNORECASE
    )
    allowed = re.compile(r"2011-\d\d-\d\d 08:00")  # how a time is spelt, in hints
    assert [path.name for path in SOURCES if market.search(allowed.sub("", path.read_text()))] == []


def test_every_public_name_loads_and_is_documented():
    reference = (ROOT / "docs" / "python.md").read_text()
    assert [name for name in wemrules.__all__ if not getattr(wemrules, name).__doc__] == []
    assert [name for name in wemrules.__all__ if not re.search(rf"`{name}\b", reference)] == []
