"""Three rulebooks written without the later forms give the same values when they are written with them."""

import json
import re
from fractions import Fraction
from pathlib import Path

import pytest
import wemrules
from support import ROOT, SHARED, csv_rows, needs_shared, write_files

REWRITTEN = Path(__file__).with_name("rewritten")
NAMES = ["demand-tariff", "nem", "wem-later"]


def rewritten(name, folder):
    """One of them is the worked example in the docs, and is kept only there."""
    if (REWRITTEN / name).is_dir():
        return REWRITTEN / name
    page = (ROOT / "docs" / "guides" / "worked-rulebook.md").read_text(encoding="utf-8")
    return write_files(folder, dict(re.findall(r'title="market/(rulebook/.+?)"\n(.*?)```', page, re.DOTALL)))


@pytest.mark.parametrize("name", NAMES)
def test_the_rewrite_is_sound_and_quiet(name, tmp_path):
    found = wemrules.check(rules=wemrules.Rules(rewritten(name, tmp_path)))
    assert (found.findings, list(found.hazards or ())) == ((), [])


@pytest.mark.slow
@needs_shared
@pytest.mark.parametrize("name", NAMES)
def test_both_wordings_give_the_expected_values(name, monkeypatch, tmp_path):
    monkeypatch.chdir(SHARED / "rulebooks" / name)
    cases = json.loads(Path("cases.json").read_text(encoding="utf-8"))["cases"]
    checks = [check for case in cases for check in case.get("checks", ())]
    results = {}
    for arguments in {tuple(check["args"]) for check in checks}:
        old, new = (
            csv_rows("run", *arguments, "--rulebook", folder) for folder in (".", rewritten(name, tmp_path))
        )
        assert new == old
        results[arguments] = new
    for check in checks:
        rows = [row for row in results[tuple(check["args"])] if check.get("row", {}).items() <= row.items()]
        assert [Fraction(row["exact"]) for row in rows] in (
            [Fraction(check["value"])],
            [] if check["value"] == "0" else None,
        )
