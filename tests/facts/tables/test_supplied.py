import numpy as np
import pytest
from wemrules.facts.base.model import SuppliableAmount
from wemrules.language.diagnostics import WemrulesError, refusal

AMOUNTS = {"tax": ("Shop", "Month"), "levy": ("Month", "Owner", "Shop"), "rate": ("Hour",), "cap": ()}


@pytest.fixture
def supplied(facts, schema):
    def resolve(text):
        name = {"1.10": "tax"}.get(text, text)
        if name not in AMOUNTS:
            raise refusal(f"no amount is called {text}")
        return SuppliableAmount(name, tuple(schema.named_types[key] for key in AMOUNTS[name]))

    def read(*rows):
        text = "\n".join(["clause,subject,period,value", *rows])
        return facts(supplied=text, owners="owner\nMax\n").supplied(resolve)

    return read


def test_rows_are_split_by_amount(supplied):
    tables = supplied("1.10,B,2020-02,5", "levy,Max/B,2020-01,0.5", "tax,A,2020-02,7", "cap,,,9")
    february = np.array([2020 * 12 + 1] * 2)
    assert tables["tax"].rows([np.array([0, 1]), february]).tolist() == [1, 0]
    assert tables["tax"].cells("value").values.tolist() == [50, 70]
    assert tables["tax"].cells("value").denominator == 10
    assert str(tables["tax"].origin(1, "value")) == "supplied.csv:4"
    assert tables["levy"].rows([february - 1, np.array([0, 0]), np.array([0, 1])]).tolist() == [-1, 0]
    assert tables["cap"].rows([]).tolist() == [0]


def test_absent_or_empty(facts, supplied):
    assert facts().supplied(None) == {}
    assert supplied() == {}


@pytest.mark.parametrize(
    ("rows", "expected"),
    [
        (["1.10,A,2020-02,5", "tax,A,2020-02,5"], "supplied.csv:2 and supplied.csv:3"),
        (["cap,,,1", "cap,,,2"], "duplicate"),
        (["1.1,A,2020-02,5"], "no amount is called 1.1\n  supplied.csv:2:1"),
        (["tax,A,2020-02-01 06:00,5"], "names no Month"),
        (["tax,A,2020-02-01,5"], "names no Month"),
        (["rate,,2020-02,5"], "names no Hour"),
        (["rate,A,2020-02-01 06:00,5"], "must be blank for rate"),
        (["levy,Max,2020-02,5"], "2 values joined by /"),
        (["tax,Max,2020-02,5"], "not a known shop"),
        (["tax,A,2020-02,"], "column value: this cell is blank"),
        ([",A,2020-02,1"], "column clause: this cell is blank"),
    ],
)
def test_refusals(supplied, rows, expected):
    with pytest.raises(WemrulesError) as caught:
        supplied(*rows)
    assert expected in str(caught.value)
