"""A program written against a release keeps working: names, arguments and flags are only ever added."""

import json

import pytest
from released_interface import interface
from support import ROOT


@pytest.mark.parametrize("path", sorted((ROOT / "tests" / "released").glob("*.json")), ids=lambda p: p.stem)
def test_all_that_was_released_is_still_there(path):
    then, now = json.loads(path.read_text()), interface()
    for name, was in then["python"].items():
        found = now["python"][name]
        assert found["positional"][: len(was["positional"])] == was["positional"], name
        assert set(was["names"]) <= set(found["names"]), name
    for command, flags in then["flags"].items():
        assert set(flags) <= set(now["flags"][command]), command
