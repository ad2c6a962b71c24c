"""A page whose values are all zero says so, and says what a rival reading would make them."""

import pytest
from support import shop_rulebook, wemrules_command, write_files

PRICE = "price(s: Shop, d: Day): $/kg = {} $/kg"
FILES = {
    "rulebook/more.yaml": f"""format: 1
readings:
  dearer:
    summary: Said.
    reason: Why.
    versions: {{base: {{"2": {{summary: Other., formula: "{PRICE.format(3)}"}}}}}}
""",
    "facts/shops.csv": "shop,owner\nS,O\n",
    "facts/sales.csv": "shop,day,weight\nS,2020-02-29,10\n",
}


@pytest.mark.parametrize(("price", "highest"), [(0, "$30.00"), (2, "$10.00")], ids=["no lines", "cancelling"])
def test_a_page_of_zeros(tmp_path, monkeypatch, price, highest):
    formulas = {
        "1": "pay(s: Shop, d: Day): $ = takings(s, d) - cost(s, d)",
        "2": PRICE.format(price),
        "3": "takings(s: Shop, d: Day): $ = weight(s, d) * price(s, d)",
        "4": f"cost(s: Shop, d: Day): $ = weight(s, d) * {price} $/kg",
    }
    monkeypatch.chdir(write_files(shop_rulebook(tmp_path, formulas), FILES))
    wemrules_command("report", "1", "--rulebook", ".", "--facts", "facts", "--out", "page.html")
    page = (tmp_path / "page.html").read_text(encoding="utf-8")
    assert "Every value in this selection is zero." in page and f"as high as {highest}" in page
