import pytest
import wemrules
from notice_files import stall_rules


@pytest.fixture
def stall(tmp_path):
    return stall_rules(tmp_path / "stall")


@pytest.fixture
def rules(stall):
    return wemrules.Rules(stall)
