import pytest
import wemrules
from wemrules.language.units import read_unit, unit_text


@pytest.mark.parametrize("text", ["MWh", "$/MWh", "$/MW", "$/MWh/MWh", "MWh*MWh"])
def test_a_unit_is_spelt_in_the_rulebooks_own_units(text):
    known = wemrules.Rules()._timeline.schema.known_units
    assert unit_text(read_unit(text, known), known) == text
