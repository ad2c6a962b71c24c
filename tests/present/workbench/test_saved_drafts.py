"""Drafts in a project, without a browser. With no facts of its own, the stall is tried on typed rows."""

import io
import json
import re
import zipfile

import pytest
import wemrules
from market_stall import write_stall
from support import amendment_yaml, page_words

RATED = "# Mine.\n" + amendment_yaml("RATED", {"3": "price(d: Day): $/kg = tariff\ntariff: $/kg = 4 $/kg"})
# 10 kg, for which the rules pay $3 each.
ROWS = "shops\nshop,owner\nNORTH,ANNA\n\nsales\nshop\tday\tweight\tbonus\nNORTH\t2020-02-01\t10\t"


@pytest.fixture
def client(project_client, tmp_path):
    return project_client(wemrules.Rules(write_stall(tmp_path) / "rules"))


def keep(client, **fields):
    return client.post("/draft/keep", data={"yaml": RATED, "rows": ROWS} | fields)


def edits(*path, to):
    return json.dumps([[json.dumps(path), to]])


def values(response):
    return re.findall(r'<data value="([^"]*)"', response.text)


@pytest.mark.slow
def test_many_rows_are_kept_with_the_draft(client):
    shops = [f"A_SHOP_WITH_A_LONG_NAME_{number}" for number in range(7700)]
    rows = "shops\nshop,owner\n" + "".join(f"{shop},ANNA\n" for shop in shops)
    rows += "\nsales\nshop,day,weight\n" + "".join(f"{shop},2020-02-01,2\n" for shop in shops)
    assert keep(client, rows=rows).json["draft"] == "RATED"
    assert client.project.read("drafts", "RATED.yaml")[0] == RATED
    assert values(client.get("/draft/edit/result?draft=RATED"))[:3] == ["46200", "61600", "15400"]


@pytest.mark.parametrize("newer", [{"rows": ""}, {"edits": edits("title", to="Newer")}])
def test_a_stale_tab_changes_neither_file(client, newer):
    seen = keep(client).json
    keep(client, **seen, **newer)
    before = {path: path.read_bytes() for path in client.project.folder.rglob("*.yaml")}
    stale = {**seen, "yaml": RATED + "# Older.\n", "rows": ROWS + "1"}
    for path in ("/draft/keep", "/draft/change", "/draft/delete"):
        assert client.post(path, data=stale).status_code == 409
    assert {path: path.read_bytes() for path in client.project.folder.rglob("*.yaml")} == before


def test_a_new_draft_never_takes_the_place_of_another(client):
    ids = "RATED", "rated", "RATED.trial", "../up"
    saved = [keep(client, yaml=RATED.replace("RATED", each)).json for each in ids]
    assert [each["draft"] for each in saved] == ["RATED", "rated-2", "RATED_trial", "draft"]
    client.post("/draft/delete", data=saved[1])
    assert len(client.project.names("drafts")) == 6 and "rated-2" not in client.project.drafts()


def test_an_address_with_a_draft_in_it_writes_nothing(client):
    given = {"yaml": RATED, "change": "repeal", "clause": "4"}
    assert "Repeal 4" in page_words(
        client.get("/draft/change", query_string=given, follow_redirects=True).text
    )
    assert client.get("/draft/widen?clause=3").status_code == 200 and not client.project.names("drafts")


@pytest.mark.parametrize(
    ("typed", "changes"),
    [("$4, $6.50", ["10", "35"]), ("$5/kg,-$1", ["20", "-40"]), ("100,200", ["970", "1970"])],
)
def test_dollars_are_prices(client, typed, changes):
    keep(client, vary="tariff", values=typed)
    assert values(client.get("/draft/options?draft=RATED"))[:3] == ["30", *changes]


@pytest.mark.parametrize(
    ("formula", "typed", "reason"),
    [
        ("tariff: $/kg = 4 $/kg", "$4, $1,500", "could be one value or two"),
        ("tariff: $/kg = 4 $/kg", "$1,500", "could be one value or two"),
        ("tariff: kg = 4 kg", "$4", "kg"),
    ],
)
def test_a_price_in_doubt_is_refused(client, formula, typed, reason):
    text = amendment_yaml("RATED", {"3": f"price(d: Day): $/kg = 4 $/kg\n{formula}"})
    keep(client, yaml=text, vary="tariff", values=typed)
    response = client.get("/draft/options?draft=RATED")
    assert response.status_code == 400 and reason in page_words(response.text)


@pytest.mark.slow
@pytest.mark.parametrize(
    "options", [{}, {"vary": "tariff", "values": "$4, $6"}, {"rival": RATED.replace("4 $", "6 $")}]
)
def test_every_download_works(client, options):
    keep(client, **options)
    paths = re.findall(r'data-go="(/draft/(?:report\.\w+|save))"', client.get("/draft/edit?draft=RATED").text)
    files = {path.rpartition(".")[2]: client.get(f"{path}?draft=RATED") for path in paths}
    assert [each.status_code for each in files.values()] == [200] * 5
    words = zipfile.ZipFile(io.BytesIO(files["docx"].data)).read("word/document.xml").decode()
    assert "+10.00" in words and ("+30.00" in words) == bool(options)


def test_a_new_table_is_declared_and_read(client):
    def change(**fields):
        text, first = client.project.read("drafts", "RATED.yaml")
        version = f"{first} {client.project.version('drafts', 'RATED.trial.yaml')}"
        given = {
            "draft": "RATED",
            "version": version,
            "yaml": text,
            "rows": f"{ROWS}\n\nmarket\nday,quote\n2020-02-01,7",
        }
        assert client.post("/draft/change", data=given | fields).status_code == 303

    keep(client)
    change(do="table", table="market", each="day", meaning="Each day: its quote")
    change(do="column", table="market", column="quote", unit="$/kg")
    change(edits=edits("provisions", "3", "formula", to="price(d: Day): $/kg = quote(d)"))
    assert values(client.get("/draft/edit/result?draft=RATED"))[:3] == ["30", "70", "40"]


@pytest.mark.parametrize(
    ("path", "value", "shown"),
    [
        (["commences"], "soon", ["commences"]),
        (["provisions", "3", "formula"], "price(d: Day): $/kg =", ["provisions", "3", "formula"]),
        (["provisions", "3", "evidence"], "reconstructed", ["provisions", "3", "evidence"]),
    ],
)
def test_an_error_names_its_field(client, path, value, shown):
    keep(client, edits=edits(*path, to=value))
    assert f"data-for='{json.dumps(shown)}'" in client.get("/draft/edit?draft=RATED").text


@pytest.mark.parametrize(
    "text",
    [
        "[",
        "",
        "- a",
        "id: [a]\ntitle: {a: b}",
        "provisions: [a]\ntables: a\nenumerations: [a]\nacknowledges: a",
        "provisions: {1: [a, {action: [b]}], 2: x}",
        "tables: {a: {keys: b, columns: {c: [d]}}}\nenumerations: {a: {b: c}}",
    ],
)
def test_a_draft_of_any_shape_opens(client, text):
    client.project.write("drafts", "odd.yaml", text)
    assert "data-faulty" in client.get("/draft/edit?draft=odd").text and "odd" in client.get("/draft").text


@pytest.mark.parametrize(
    "given",
    [
        {"edits": "{"},
        {"edits": '[["[]", "a"]]'},
        {"edits": '[["[1.5]", "a"]]'},
        {"ticks": "[1]"},
        {"draft": "none"},
    ],
)
def test_an_address_that_cannot_be_read_is_refused(client, given):
    assert client.get("/draft/edit", query_string=given).status_code == 400
