"""What someone with no instructions needs to be told. tests/market_stall.py works out the figures."""

import io
import zipfile

import pytest
import wemrules
from market_stall import write_stall
from support import amendment_yaml, page_words, write_files

SHOPS = "shop,owner\nNORTH,ANNA\n"
SALES = "shop,day,weight,bonus\nNORTH,2020-02-01,10,5\n"


@pytest.fixture
def start(project_client, tmp_path):
    def start(amendments=None, **tables):
        write_files(write_stall(tmp_path) / "rules/amendments", amendments or {})
        client = project_client(wemrules.Rules(tmp_path / "rules"))
        bring(client, **tables)
        return client

    return start


def bring(client, kind="facts", **tables):
    for name, text in tables.items():
        client.post(f"/project/{kind}/upload", data={"files": (io.BytesIO(text.encode()), f"{name}.csv")})


def test_a_word_file_says_that_its_figures_are_from_typed_rows(start):
    client = start(shops=SHOPS, sales=SALES)
    draft = amendment_yaml("DEAR", {"3": "price(d: Day): $/kg = 4 $/kg"})
    for rows in (f"shops\n{SHOPS}\nsales\n{SALES}", ""):
        sent = client.get("/draft/report.docx", query_string={"yaml": draft, "rows": rows})
        said = page_words(zipfile.ZipFile(io.BytesIO(sent.data)).read("word/document.xml").decode())
        assert "rises by $10.00" in said
        assert ("rows that were typed in to try the draft" in said) == bool(rows)


@pytest.mark.parametrize(
    ("formula", "expected"),
    [
        ("weight(s, d) * 1 $/kg", ["before has price ($3/kg)."]),
        ("weight(s, d) * price(d) - bonus(s, d)", ["after has bonus ($5.00)."]),
        ("weight(s, d) * price(d) / 2", []),
    ],
)
def test_a_loser_is_told_what_was_dropped_or_added(start, formula, expected):
    sale = {"2": f"sale(s: Shop, d: Day): $ where sold(s, d) = {formula}"}
    cut = amendment_yaml("CUT", sale, made="2020-02-10", commences="2020-03-01")
    client = start({"CUT.yaml": cut}, shops=SHOPS, sales=SALES)
    said = page_words(client.get("/instrument/CUT?effects=yes&amount=1&owner=ANNA&day=2020-02-01").text)
    assert "They part at sale" in said and said.count("In sale , only the working") == len(expected)
    assert all(each in said for each in expected)


@pytest.mark.slow
def test_the_unit_of_a_heading_matched_by_hand_is_suggested(project_client):
    client = project_client()
    bring(client, meter="facility,trading_interval,Reading (kWh)\nMILL,2011-10-01 08:00,-750\n")
    client.project.write("facts", "sources.yaml", "meter:\n  columns: {metered_mwh: Reading (kWh)}\n")
    assert '<option value="kWh" selected>' in client.get("/facts/read?name=meter").text
    assert "says kWh, but metered_mwh is in MWh" in page_words(client.get("/facts").text)


@pytest.mark.slow
def test_a_hint_names_a_page_and_no_command(project_client):
    client = project_client()
    bring(client, participants="participant,is_egc\nSYNTHETIC_CO,no\n")
    said = page_words(client.get("/audit?amount=5.4.8&from=2009-07-01&to=2009-07-31").text)
    assert "the Rules page shows its columns" in said and "wemrules needs" not in said
