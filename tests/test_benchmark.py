"""The benchmark's workload, in small, settles to its independent reference."""

from datetime import datetime
from fractions import Fraction
from runpy import run_path

import pytest
import wemrules
from support import ROOT

Workload = run_path(ROOT / "benchmarks" / "workload.py")["Workload"]
FORMS = run_path(ROOT / "benchmarks" / "forms.py")["FORMS"]
monthly_totals = run_path(ROOT / "benchmarks" / "reference.py")["monthly_totals"]


@pytest.mark.slow
@pytest.mark.parametrize("magnify", [1, 10**10], ids=["usual", "past int64"])
@pytest.mark.parametrize(
    "start", [datetime(2011, 6, 30, 8), datetime(2011, 9, 30, 8)], ids=["July", "October"]
)
def test_totals_across_a_commencement_are_exact(tmp_path, start, magnify):
    Workload(facilities=20, start=start, days=2, magnify=magnify).write(tmp_path)
    expected = {keys: Fraction(total) for keys, total in monthly_totals(tmp_path).items()}
    assert len(expected) == 40
    assert wemrules.run("6.17.6", tmp_path, by="participant,month").to_dict() == expected


@pytest.mark.slow
@pytest.mark.parametrize("form", FORMS)
def test_every_form_of_file_gives_the_same_totals_and_no_warning(tmp_path, form):
    Workload(facilities=20, start=datetime(2011, 9, 30, 8), days=2).write(tmp_path / "plain")
    FORMS[form](tmp_path / "plain", tmp_path / form)
    result = wemrules.run("6.17.6", tmp_path / form, by="participant,month")
    assert result.to_dict() == {keys: Fraction(x) for keys, x in monthly_totals(tmp_path / "plain").items()}
    assert result.warnings == ()
