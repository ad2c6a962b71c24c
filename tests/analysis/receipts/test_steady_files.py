"""An input that changes while it is being read gets no receipt."""

import hashlib
import os

import pytest
from wemrules import WemrulesError
from wemrules.analysis.receipts import steady_files
from wemrules.analysis.receipts.steady_files import SteadyFiles


@pytest.fixture(params=["written just now", "written long ago"])
def file(request, tmp_path, monkeypatch):
    (path := tmp_path / "sales.csv").write_text("10")
    if request.param == "written long ago":
        os.utime(path, (0, 0))
        monkeypatch.setattr(steady_files, "_RECENT_NANOSECONDS", -(10**9))
    return path


def test_a_file_that_stays_as_it_was(file):
    with SteadyFiles([file]) as steady:
        assert steady.hashes([file]) == {file: hashlib.sha256(b"10").hexdigest()}


def test_a_change_that_keeps_the_size(file):
    with SteadyFiles([file]) as steady, pytest.raises(WemrulesError, match="changed while it was being read"):
        file.write_text("20")
        steady.hashes([file])


def test_a_file_that_appears(file):
    with SteadyFiles([file]) as steady, pytest.raises(WemrulesError, match="changed while it was being read"):
        steady.hashes([file, file.with_name("shops.csv")])
