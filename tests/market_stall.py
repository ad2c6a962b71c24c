"""A small rulebook and synthetic facts for the workbench and reports, with amounts that are easy to check.

Each shop is paid for the weight that it sells: $2 a kilogram, and $3 from 1 February, plus any bonus.

    owner  shop    day         kg  bonus   paid   at $2   at $3
    ANNA   NORTH   2020-01-31  10          20     20      30
    ANNA   NORTH   2020-02-01  10  5       35     25      35
    MARKUP FORMULA 2020-02-01  1           3      2       3
                                           58     47      68
"""

from support import SHOP, amendment_yaml, provisions_yaml, write_files

MARKUP = "<script>alert(1)</script>\"'&"
FORMULA = "=1+1"
FORMULAS = {
    "1": """
        payment(o: Owner, d: Day): $ =
          sum of sale(s, d) + extra(s, d) for s in Shop where owner(s, d) is o and sold(s, d)
    """,
    "2": "sale(s: Shop, d: Day): $ where sold(s, d) = weight(s, d) * price(d)",
    "3": "price(d: Day): $/kg = 2 $/kg",
    "4": "extra(s: Shop, d: Day): $ where sold(s, d) = bonus(s, d)",
}
RISE = amendment_yaml(
    "RISE", {"3": "price(d: Day): $/kg = 3 $/kg"}, made="2019-12-01", commences="2020-02-01"
)


def quoted(text):
    return '"' + text.replace('"', '""') + '"'


def write_stall(folder):
    """Writes `rules` and `facts` into the folder."""
    doubtful = RISE.replace(
        "evidence: legible", "evidence: reconstructed\n    assumes: The <b>digit</b> is lost."
    )
    files = {
        "rules/rulebook/shop.yaml": SHOP,
        "rules/rulebook/rules.yaml": "format: 1\n" + provisions_yaml(FORMULAS),
        "rules/amendments/RISE.yaml": doubtful,
        "facts/shops.csv": f"shop,owner\nNORTH,ANNA\n{FORMULA},{quoted(MARKUP)}\n",
        "facts/sales.csv": (
            f"shop,day,weight,bonus\nNORTH,2020-01-31,10,\nNORTH,2020-02-01,10,5\n{FORMULA},2020-02-01,1,\n"
        ),
    }
    return write_files(folder, files)
