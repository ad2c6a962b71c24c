"""Revised facts, statements, compliance, downloads and changing files. See market_stall.py for figures."""

import html
import io
import re
import zipfile
from types import SimpleNamespace
from urllib.parse import urlencode

import pytest
import wemrules
from market_stall import write_stall
from support import amendment_yaml, page_words, provisions_yaml, write_files

pytest.importorskip("flask", reason="the serve extra is not installed")

LIGHT = "is_light(s: Shop, d: Day): requirement where sold(s, d) = weight(s, d) <= 5 kg"
DEARER = amendment_yaml("DEARER", {"3": "price(d: Day): $/kg = 4 $/kg"})


def words(response):
    return page_words(response.text)


def values(response):
    return re.findall(r'<data value="([^"]*)"', response.text)


def link(response, text):
    return html.unescape(re.search(rf'<a href="([^"]*)">{re.escape(text)}</a>', response.text)[1])


@pytest.fixture
def bench(tmp_path):
    """NORTH's first 10 kg is revised to 12 kg, which adds $4. The statement has the revised figure."""
    from wemrules.present.pages.server import create_app
    from wemrules.present.pages.visits import open_bench

    folder = write_stall(tmp_path)
    sales, shops = ((folder / "facts" / f"{name}.csv").read_text() for name in ("sales", "shops"))
    files = {
        "revised/shops.csv": shops,
        "revised/sales.csv": sales.replace("01-31,10", "01-31,12"),
        "statement.csv": "owner,day,value\nANNA,2020-01-31,24\nANNA,2020-02-01,35\n",
        "rules/rulebook/light.yaml": "format: 1\n" + provisions_yaml({"5": LIGHT}),
    }
    write_files(folder, files)
    paths = [str(folder / name) for name in ("facts", "revised", "statement.csv")]
    opened = open_bench(wemrules.Rules(folder / "rules"), paths[0], paths[1], paths[2:])
    return SimpleNamespace(get=create_app(opened).test_client().get, folder=folder)


def test_a_revision_leads_to_each_sides_own_row(bench):
    whole = bench.get("/revised")
    assert values(whole)[:3] == ["58", "62", "4"] and "sales.weight" in words(whole)
    assert "Account of the original facts" in words(whole) and "Account of the revised facts" in words(whole)
    assert "How the wording differs" not in words(whole)
    assert "How the wording differs" in words(bench.get("/revised?before=2020-01-31&after=2020-02-01"))
    one = bench.get(link(whole, "2020-01-31"))
    rows = re.findall(r'href="((?:/revised)?/input\?name=weight[^"]*)"', one.text)
    read = [re.search(r"<mark>(.*?)</mark>", bench.get(html.unescape(row)).text)[1] for row in rows]
    assert read == ["10", "12"]


def test_an_input_leads_to_the_values_that_it_moved_and_on_to_their_derivations(bench):
    step = bench.get(link(bench.get("/revised"), "sales.weight"))
    assert "This step moved 1 value, by +$4.00 in all." in words(step) and "Account of the" in words(step)
    one = bench.get(link(step, "2020-01-31"))
    assert values(one)[:3] == ["20", "24", "4"] and "The derivations, side by side" in words(one)
    assert "After the revised facts, under the rules in force" in words(one)


def test_a_cell_leads_to_what_it_alone_moved_though_their_keys_differ(bench):
    """NORTH passes to BELLA, and its second day is revised from 10 kg to 11 kg, at $3."""
    for name, old, new in (("shops", "NORTH,ANNA", "NORTH,BELLA"), ("sales", "02-01,10", "02-01,11")):
        file = bench.folder / "revised" / f"{name}.csv"
        file.write_text(file.read_text().replace(old, new))
    whole = bench.get("/revised")
    cell = bench.get(link(whole, "NORTH, 2020-02-01"))
    assert "This revision moved 1 value, by +$3.00 in all." in words(cell)
    assert values(cell)[:3] == ["35", "38", "3"] and "owner=BELLA" in link(cell, "2020-02-01")
    assert "This revision moved 4 values, by $0.00 in all." in words(bench.get(link(whole, "NORTH")))
    unknown = bench.get("/revised/moved?revised_input=sales.weight&revised_row=SOUTH")
    assert unknown.status_code == 400 and "no revision for 'SOUTH'" in words(unknown)


@pytest.mark.parametrize(
    ("asked", "said"),
    [
        ("before=2020-01-31&after=2020-02-01&revised_input=rules", "moved 3 values, by +$21.00"),
        ("before=2020-01-31&after=2020-02-01&revised_input=sales.weight", "moved 1 value, by +$6.00"),
        ("owner=ANNA&day=2020-02-01&revised_input=sales.weight", "This step moved no value."),
        ("amount=is_light&revised_input=sales.weight&revised_row=NORTH, 2020-01-31", "moved no value, once"),
        ("amount=price&revised_input=sales.weight", "This step moved no value."),
    ],
)
def test_a_step_keeps_the_question_that_it_was_part_of(bench, asked, said):
    assert said in words(bench.get(f"/revised/moved?{asked}"))


def test_a_long_list_of_cells_does_not_crowd_out_an_added_row(bench):
    rows = [f"NORTH,2020-03-{day:02}," for day in range(1, 31)]
    for name, weight, more in (("facts", 1, ""), ("revised", 2, "NORTH,2020-04-01,900,\n")):
        with (bench.folder / name / "sales.csv").open("a") as sales:
            sales.write("".join(f"{row}{weight},\n" for row in rows) + more)
    whole = bench.get("/revised")
    assert "Rows 1 to 20 of 32." in words(whole)
    assert "by +$2,700.00 in all" in words(bench.get(link(whole, "NORTH, 2020-04-01")))


def test_reconcile_pages_its_differences_and_a_page_to_send_says_what_it_leaves_out(bench):
    lines = "owner,day,value\n" + "".join(f"X{at},2020-01-31,1\n" for at in range(350))
    shown = bench.get("/reconcile?" + urlencode({"lines": lines}))
    assert "Rows 1 to 50 of 353" in words(shown) and "on the original facts" in words(shown)
    assert "The statement has no line for 2020-02" in words(shown)
    assert "53 smaller are left out" in words(bench.get(link(shown, "a page to send")))


def test_a_statements_line_leads_to_its_derivation(bench):
    shown = bench.get("/reconcile?owner=ANNA")
    assert "matches the revised facts" in words(shown) and "Account of inputs" in words(shown)
    assert values(shown)[:3] == ["24", "20", "4"]
    ours = bench.get(link(shown, "2020-01-31"))
    assert values(ours)[:4] == ["24", "20", "4", "20"]
    assert "<mark>10</mark>" in bench.get(link(ours, "sales.csv:2")).text
    pasted = bench.get("/reconcile?" + urlencode({"owner": "ANNA", "lines": "owner\tvalue\r\nANNA\t55"}))
    assert "Every line agrees" in words(pasted)


def test_a_line_that_was_not_revised_shows_only_against_the_revised_facts(bench):
    shown = bench.get("/reconcile?" + urlencode({"owner": "ANNA", "lines": "owner,value\nANNA,55"}))
    other = bench.get(link(shown, "Compare it with the revised facts instead"))
    assert values(other)[:3] == ["55", "59", "-4"] and "matches the original facts" in words(other)
    assert "The whole statement matches the original facts" in words(other)
    day = bench.get(link(bench.get(link(other, "ANNA")), "2020-01-31"))
    assert values(day)[0] == "24" and "<mark>12</mark>" in bench.get(link(day, "sales.csv:2")).text


def test_compliance_traces_what_is_breached_and_what_is_met(bench):
    shown = bench.get("/comply")
    assert values(shown)[:3] == ["2", "0", "1"] and "sales.csv:2" in words(shown)
    met = words(bench.get(link(shown, "=1+1, 2020-02-01")))
    assert "Met: =1+1" in met and "sales.csv:4" in met and "Account of inputs" in met


@pytest.mark.slow
@pytest.mark.parametrize(
    ("path", "held"),
    [
        ("/audit?owner=ANNA&at=2020-01-31", "45"),
        ("/compare?owner=ANNA", "65"),
        ("/revised?owner=ANNA", "59"),
        ("/reconcile?owner=ANNA", "24"),
        ("/comply?owner=ANNA", "2"),
        ("/instrument/RISE?effects=yes", "21"),
        ("/draft/options?" + urlencode({"yaml": DEARER, "rival": DEARER.replace("4 $", "5 $")}), "42"),
    ],
)
def test_a_download_is_of_the_view_in_hand(bench, path, held):
    shown = bench.get(path)
    page, book = (bench.get(link(shown, label)) for label in ("a page to send", "a workbook"))
    assert "attachment" in page.headers["Content-Disposition"] and page.headers["Cache-Control"] == "no-store"
    assert held in values(page) and "Account of" in words(page)
    assert str(bench.folder) not in page.text and "wemrules-" not in page.text
    assert "xl/workbook.xml" in zipfile.ZipFile(io.BytesIO(book.data)).namelist()


@pytest.mark.parametrize("path", ["/revised", "/reconcile", "/comply", "/draft/edit?yaml=" + DEARER])
def test_each_page_warns_as_the_command_would(bench, path):
    with (bench.folder / "facts" / "sales.csv").open("a") as sales:
        sales.write("NORTH,2020-02-02,1,\n")
    (bench.folder / "facts" / "sales (2).csv").write_text("shop,day,weight\nNORTH,2020-02-03,7\n")
    assert re.search(r"Warning:[^<]*</strong>[^<]*sales \(2\).csv", bench.get(path.replace("\n", "%0A")).text)


def test_the_working_is_of_the_value_in_hand(bench):
    shown = bench.get("/audit?owner=ANNA&day=2020-02-01&at=2020-01-31")
    book = io.BytesIO(bench.get(link(shown, "a working that recalculates")).data)
    book = pytest.importorskip("openpyxl").load_workbook(book, data_only=True)
    ((sheet, cell),) = book.defined_names["Result"].destinations
    assert book[sheet][cell].value == 25


def test_a_page_seen_before_is_not_worked_out_again(bench, monkeypatch):
    first = bench.get("/audit").text
    monkeypatch.setattr("wemrules.present.pages.views.overview", lambda *_, **__: 1 / 0)
    assert bench.get("/audit").text == first
    assert bench.get("/audit", headers={"Origin": "null"}).status_code == 403


@pytest.mark.slow
@pytest.mark.parametrize(
    ("file", "old", "new", "path", "figure"),
    [
        ("facts/sales.csv", "31,10", "31,11", "/audit", "60"),
        ("rules/amendments/RISE.yaml", "3 $", "5 $", "/audit", "80"),
        ("revised/sales.csv", "31,12", "31,13", "/revised", "64"),
        ("statement.csv", ",24", ",27", "/reconcile", "27"),
    ],
)
def test_a_changed_file_is_read_again_and_the_page_says_so(bench, file, old, new, path, figure):
    before = bench.get(path)
    assert figure not in values(before) and "Files changed" not in words(before)
    (bench.folder / file).write_text((bench.folder / file).read_text().replace(old, new))
    after = bench.get(path)
    assert figure in values(after) and "Files changed" in words(after)


def test_a_rule_that_changes_as_the_workbench_starts_is_noticed(tmp_path):
    from wemrules.present.pages.server import create_app
    from wemrules.present.pages.visits import open_bench

    file = write_stall(tmp_path) / "rules" / "amendments" / "RISE.yaml"
    opened = open_bench(wemrules.Rules(tmp_path / "rules"), str(tmp_path / "facts"), since=1)
    file.write_text(file.read_text().replace("3 $", "4 $"))
    assert values(create_app(opened).test_client().get("/audit"))[0] == "69"


def test_a_new_file_is_noticed_and_a_broken_one_shows_no_figure(bench):
    assert values(bench.get("/audit"))[0] == "58"
    file = bench.folder / "rules" / "amendments" / "LATE.yaml"
    file.write_text("format: [")
    broken = bench.get("/audit")
    assert broken.status_code == 503 and "LATE.yaml" in words(broken) and not values(broken)
    rise = (file.parent / "RISE.yaml").read_text()
    (file.parent / "RISE.yaml").unlink()
    file.write_text(rise.replace("3 $", "4 $"))
    assert values(bench.get("/audit"))[0] == "69"


@pytest.mark.parametrize(
    ("path", "given", "reason"),
    [
        ("/reconcile", {"statement": "facts/sales.csv"}, "has no such statement"),
        ("/reconcile", {"lines": "owner,value\nANNA,1,000"}, "has 3 cells, under 2 headings"),
        ("/comply/subject", {"requirement": "is_light", "subject": "SOUTH"}, "does not bind 'SOUTH'"),
        ("/comply/subject", {"requirement": "payment"}, "not a requirement"),
        ("/draft/change", {"yaml": DEARER, "change": "replace", "clause": "3"}, "already has 3"),
        ("/draft/change", {"yaml": "[", "change": "repeal", "clause": "3"}, "not valid YAML"),
        ("/draft/options", {"yaml": DEARER}, "only one option"),
        ("/draft/options", {"yaml": DEARER, "vary": "price", "values": "1,2"}, "has parameters"),
        ("/draft/report.html", {"yaml": DEARER, "rows": "../up\na\n1"}, "does not start a table"),
        ("/scenario", {"amendment": "RISE"}, "does not start a table"),
    ],
)
def test_bad_input_is_a_readable_page(bench, path, given, reason):
    response = bench.get(f"{path}?{urlencode(given)}")
    assert response.status_code == 400 and reason in words(response)
