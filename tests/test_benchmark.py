"""The benchmark's workload, in small, settles to its independent reference."""

import subprocess
import sys
from datetime import datetime
from fractions import Fraction
from runpy import run_path

import pytest
import wemrules
from support import ROOT

Workload = run_path(ROOT / "benchmarks" / "workload.py")["Workload"]
FORMS = run_path(ROOT / "benchmarks" / "forms.py")["FORMS"]
monthly_totals = run_path(ROOT / "benchmarks" / "reference.py")["monthly_totals"]
energy_totals = run_path(ROOT / "benchmarks" / "reference.py")["energy_totals"]
write_downloads = run_path(ROOT / "benchmarks" / "scada_workload.py")["write_downloads"]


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


@pytest.mark.slow
def test_energy_amounts_from_monthly_scada_files_are_exact_and_the_script_does_the_same_sums(tmp_path):
    write_downloads(tmp_path, facilities=8, start=datetime(2025, 1, 31, 8), days=2)
    expected = {keys: Fraction(total) for keys, total in energy_totals(tmp_path).items()}
    assert len(expected) == 4 and len(list(tmp_path.glob("FacilityScada-*"))) == 2
    result = wemrules.run("9.9.4", tmp_path, rules=wemrules.Rules("wem-energy"), by="participant,month")
    assert (result.to_dict(), result.warnings) == (expected, ())

    script = [sys.executable, ROOT / "benchmarks" / "scada_polars.py", tmp_path]
    _, *rows = (line.split(",") for line in subprocess.check_output(script, text=True).splitlines())
    # Floats may round a half hour's price the other way, which moves a total by cents.
    in_floats = {(participant, month): float(value) for participant, month, value in rows}
    assert in_floats == pytest.approx({keys: float(total) for keys, total in expected.items()}, rel=1e-4)
