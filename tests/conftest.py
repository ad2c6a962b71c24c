import pytest
import wemrules
from hypothesis import HealthCheck, settings

settings.register_profile(
    "seeded", derandomize=True, database=None, deadline=None, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def example_facts(tmp_path_factory):
    folder = tmp_path_factory.mktemp("example")
    wemrules.write_example(folder)
    return folder
