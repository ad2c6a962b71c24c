import pytest
import wemrules
from support import amendment_yaml, shop_rulebook, table

QUANTITY, PRICE = "quantity(s: Shop, d: Day): kg where sold(s, d) = ", "price(s: Shop, d: Day): $/kg = "
FORMULAS = {
    "1": "bill(o: Owner, m: Month): $ =\n"
    "  sum of charge(s, d) + tip(s, d) for d in Day of m and s in Shop where owner(s, d) is o and sold(s, d)",
    "1(a)": "charge(s: Shop, d: Day): $ where sold(s, d) = quantity(s, d) * price(s, d)",
    "1(a)(i)": QUANTITY + "weight(s, d)",
    "1(a)(ii)": PRICE + "2 $/kg",
    "1(b)": "tip(s: Shop, d: Day): $ where sold(s, d) = 1 $",
}


@pytest.fixture
def shop(tmp_path):
    """The price goes from 2 to 3 in February; then, in March, the quantity loses 5 kg."""
    return shop_rulebook(
        tmp_path / "shop",
        FORMULAS,
        price=amendment_yaml(
            "PRICE", {"1(a)(ii)": PRICE + "3 $/kg"}, made="2019-06-01", commences="2020-02-01"
        ),
        quantity=amendment_yaml(
            "TARE", {"1(a)(i)": QUANTITY + "weight(s, d) - 5 kg"}, made="2019-01-01", commences="2020-03-01"
        ),
    )


@pytest.fixture
def sales():
    """ANN sells 100 kg on 10 April and 40 kg on the 20th; BOB sells 6 kg on the 10th."""
    return wemrules.Facts(
        {
            "shops": table("shop,owner A,ANN B,BOB"),
            "sales": table("shop,day,weight A,2020-04-10,100 A,2020-04-20,40 B,2020-04-10,6"),
        }
    )
