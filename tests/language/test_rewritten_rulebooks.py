"""Three rulebooks written without the later forms give the same values when they are written with them."""

import json
from fractions import Fraction
from pathlib import Path

import pytest
import wemrules
from support import SHARED, csv_rows, needs_shared

REWRITTEN = Path(__file__).with_name("rewritten")
NAMES = ["demand-tariff", "nem", "wem-later"]


@pytest.mark.parametrize("name", NAMES)
def test_the_rewrite_is_sound_and_quiet(name):
    found = wemrules.check(rules=wemrules.Rules(REWRITTEN / name))
    assert (found.findings, list(found.hazards or ())) == ((), [])


@pytest.mark.slow
@needs_shared
@pytest.mark.parametrize("name", NAMES)
def test_both_wordings_give_the_expected_values(name, monkeypatch):
    monkeypatch.chdir(SHARED / "rulebooks" / name)
    cases = json.loads(Path("cases.json").read_text(encoding="utf-8"))["cases"]
    checks = [check for case in cases for check in case.get("checks", ())]
    results = {}
    for arguments in {tuple(check["args"]) for check in checks}:
        old, new = (csv_rows("run", *arguments, "--rulebook", folder) for folder in (".", REWRITTEN / name))
        assert new == old
        results[arguments] = new
    for check in checks:
        rows = [row for row in results[tuple(check["args"])] if check.get("row", {}).items() <= row.items()]
        assert [Fraction(row["exact"]) for row in rows] in (
            [Fraction(check["value"])],
            [] if check["value"] == "0" else None,
        )
