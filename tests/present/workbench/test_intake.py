"""Bringing synthetic facts and statements into a project with forms alone."""

import io
import random
import re
from html.parser import HTMLParser

import pytest
import wemrules
from market_stall import write_stall
from support import amendment_yaml, page_words, wemrules_command

pytest.importorskip("flask", reason="the serve extra is not installed")
from wemrules.present.pages.intake.yaml_edits import rewritten, settings_in

SHOPS = b"shop,owner\nNORTH,ANNA\n"
SALES = b"shop,day,weight\nNORTH,2020-01-31,10\n"
BY_HAND = """\
# Checked in March.
all tables: {date_order: day-first}   # as the sender writes them
sales:
  files:
  - a.csv   # the first
  - b.csv
  columns:
    shop: "Till #"   # not the branch
    # Net, they say.
    weight: Net
# The end.
"""


class Forms(HTMLParser):
    """What a browser would post from each form, by its action."""

    def __init__(self, text):
        super().__init__()
        self.found = {}
        self.feed(text)

    def handle_starttag(self, tag, attrs):
        given = dict(attrs)
        if tag == "form":
            self.fields = self.found[given["action"].partition("?")[0].rpartition("/")[2]] = {
                "": given["action"]
            }
        elif tag in ("input", "select") and "name" in given:
            self.last = self.fields.setdefault(given["name"], [])
            self.last.append(given.get("value", "" if tag == "input" else None))
        elif tag == "option" and (self.last[-1] is None or "selected" in given):
            self.last[-1] = given.get("value")


def submit(client, page, action, changes=None):
    fields = Forms(client.get(page).text).found[action] | (changes or {})
    return client.post(fields.pop(""), data=fields)


def bring(client, files, kind="facts"):
    data = {"files": [(io.BytesIO(content), name) for name, content in files.items()]}
    return client.post(f"/project/{kind}/upload", data=data)


def words(client, page):
    return page_words(client.get(page).text)


def workbook(sheets):
    import xlsxwriter

    with xlsxwriter.Workbook(content := io.BytesIO(), {"in_memory": True}) as book:
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            for at, row in enumerate(rows):
                sheet.write_row(at, 0, row)
    return content.getvalue()


@pytest.fixture
def client(project_client, tmp_path):
    return project_client(wemrules.Rules(write_stall(tmp_path) / "rules"))


def test_an_edit_keeps_the_lines_and_comments_around_it():
    wanted = settings_in(BY_HAND, "s")
    wanted["sales"]["columns"] |= {"weight": "Net: dry", "day": "Date"}
    expected = BY_HAND.replace("Net\n", '"Net: dry"\n    day: Date\n')
    assert rewritten(BY_HAND, "s", wanted) == expected
    assert rewritten(BY_HAND.replace("\n", "\r\n"), "s", wanted) == expected.replace("\n", "\r\n")


def test_any_edit_says_what_was_wanted_and_loses_no_comment():
    chance, values = random.Random(1), ["a: b", "#1", "[x]", "it's", "-1.5", "é", ["a, b", "c"], {"k": "v"}]
    for _ in range(100):
        text, wanted = BY_HAND, settings_in(BY_HAND, "s")
        for _ in range(3):
            inner = wanted
            while (
                isinstance(inner.get(key := chance.choice([*inner, "new"])), dict) and chance.random() < 0.7
            ):
                inner = inner[key]
            if key in inner and len(inner) > 1 and chance.random() < 0.4:
                del inner[key]
            else:
                inner[key] = chance.choice(values)
            text = rewritten(text, "s", wanted)
            assert settings_in(text, "s") == wanted
            wanted = settings_in(text, "s")
        assert all(comment in text for comment in re.findall(r"# \w.*", BY_HAND))


@pytest.mark.slow
def test_a_workbook_with_unfamiliar_headings(client):
    book = workbook(
        {
            "Shop list": [["Store", "Owner name"], ["NORTH", "ANNA"]],
            "Takings": [["Synthetic takings"], ["Store", "Date", "Weight sold"], ["NORTH", "2020-01-31", 10]],
        }
    )
    for kind, home in (("facts", "/facts"), ("revised", "/facts/revised")):
        assert bring(client, {"book.xlsx": book}, kind).location == home
        assert "2 of your files and sheets are not read" in words(client, home)
        assert client.project.names(kind) == ["book.xlsx"]
        submit(client, home, "assign", {"table": ["shops", "sales"]} if kind == "facts" else {})
        assert "In reading shops" in words(client, home) and "In reading sales" in words(client, home)
        for table in ("shops", "sales"):
            assert "suggested" in words(client, f"{home}/read?name={table}")
            assert submit(client, f"{home}/read?name={table}", "match").status_code == 303
        assert "2 tables can be read" in words(client, home)
        assert client.project.path(kind, "book.xlsx").read_bytes() == book
    # 10 kg at $2.
    assert "$20.00" in words(client, "/audit?amount=1")
    submit(client, "/facts/read?name=sales", "match", {"/control_totals/total of weight": "11"})
    assert "is 10 in book.xlsx, Takings, and should be 11" in words(client, "/facts")
    submit(client, "/facts/read?name=sales", "match", {"/control_totals/total of weight": "10"})
    assert "control totals met" in words(client, "/facts")


def test_a_form_that_is_saved_as_it_stands_changes_nothing(client):
    text = "Sales:  # mine\n  columns: {Weight: Net}\n  ignore: Note\n  control_totals: {Rows: 1}\nshops:\n"
    sales = b"shop,day,Net,Note\nNORTH,2020-01-31,10,x\n"
    bring(client, {"shops.csv": SHOPS, "sales.csv": sales, "sources.yaml": text.encode()})
    for table in ("sales", "shops"):
        assert submit(client, f"/facts/read?name={table}", "match").status_code == 303
    assert client.project.read("facts", "sources.yaml")[0] == text


def test_a_form_that_is_stale_or_wrong_saves_nothing(client):
    bring(client, {"shops.csv": SHOPS, "sales.csv": SALES})
    page = "/facts/read?name=sales"
    submit(client, page, "match", {"/control_totals/rows": "1"})
    saved = client.project.read("facts", "sources.yaml")
    assert submit(client, page, "match", {"/control_totals/rows": "2", "version": ""}).status_code == 409
    for wrong in ({"/time_zone": "Mars"}, {"role": ["shop", "weight", "weight"]}, {"/files": "../x"}):
        assert submit(client, page, "match", wrong).status_code == 400
    assert submit(client, page, "text", {"text": "sales: {files: [../x.csv]}"}).status_code == 400
    assert client.project.read("facts", "sources.yaml") == saved


def test_a_warning_is_acknowledged_with_a_reason(client):
    bring(client, {"shops.csv": SHOPS, "sales.csv": SALES, "sales copy.csv": SALES})
    assert submit(client, "/facts", "acknowledge", {"reason": " "}).status_code == 400
    submit(client, "/facts", "acknowledge", {"reason": "It is a spare: ignore it."})
    assert "Reason: It is a spare: ignore it." in words(client, "/facts")
    assert submit(client, "/facts", "acknowledge", {"reason": "Other", "was": ""}).status_code == 409
    submit(client, "/facts", "acknowledge", {"withdraw": "yes"})
    assert "1 warning to look at" in words(client, "/facts")


def test_uploads_are_saved_all_or_none_and_never_replace_a_file(client, monkeypatch):
    bring(client, {"shops.csv": SHOPS})
    for other in (
        {"../a.csv": b"a"},
        {"a.csv": b""},
        {"shops.csv": b"a"},
        {"sources.yaml": b"a: {files: /a}"},
    ):
        assert bring(client, {"sales.csv": SALES, **other}).status_code == 400
    monkeypatch.setattr(client.application.request_class, "max_content_length", 1000)
    assert "the limit is 250 MB" in bring(client, {"sales.csv": b"a" * 2000}).text
    assert client.project.names("facts") == ["shops.csv"]
    submit(client, "/facts", "remove")
    assert client.project.names("facts") == []


def test_a_statement_is_matched_with_the_same_form(client):
    bring(client, {"shops.csv": SHOPS, "sales.csv": SALES})
    page = bring(client, {"bill.csv": b"Payee,Date,Due\nANNA,2020-01-31,2000\n"}, "statements").location
    answer = submit(
        client,
        page,
        "match",
        {"role": ["owner", "day", "value"], "/figures_in": "cents", "/holds": "amounts"},
    )
    assert answer.location == "/reconcile?statement=bill.csv"
    paths = client.project.facts(), client.project.statements()["bill.csv"]
    rules = wemrules.Rules(client.project.folder.parent / "rules")
    assert wemrules.reconcile("1", facts=paths[0], statement=paths[1], rules=rules).agrees
    submit(client, "/statements", "remove")
    assert client.project.names("statements") == []


@pytest.mark.slow
def test_units_and_zones_are_suggested_but_wait_to_be_saved(project_client):
    client = project_client()
    meter = b"Unit,Interval Ending (UTC),Energy (kWh)\nMILL,2011-10-01 00:30,-750\n"
    plants = b"facility,participant,class,loss_factor\nMILL,BANKSIA,non_dispatchable_load,1\n"
    bring(client, {"meter.csv": meter, "facilities.csv": plants})
    client.get("/facts/read?name=meter")
    assert client.get("/audit?amount=9.3.4").status_code == 400
    submit(client, "/facts/read?name=meter", "match")
    # The half hour that ends at 00:30 UTC starts at 08:00 in Perth.
    shown = words(client, "/audit?amount=9.3.4")
    assert "0.75" in shown and "2011-10-01 08:00" in shown


def test_the_command_line_reads_the_project(client, tmp_path):
    bring(client, {"shops.csv": SHOPS, "sales.csv": SALES})
    bring(client, {"shops.csv": SHOPS, "sales.csv": SALES.replace(b",10", b",13")}, "revised")
    bring(client, {"bill.csv": b"owner,day,value\nANNA,2020-01-31,20\n"}, "statements")
    cut = amendment_yaml(
        "CUT", {"2": "sale(s: Shop, d: Day): $ where sold(s, d) = 7 $"}, commences="2020-01-01"
    )
    client.project.write("drafts", "cut.yaml", cut)

    def shown(*words):
        result = wemrules_command(
            *words, "--project", client.project.folder, "--rulebook", tmp_path / "rules"
        )
        assert result.exit_code == 0, result.stderr
        return result.stdout

    assert "7.00" in shown("run", "1", "--draft", "cut", "--owner", "ANNA")
    assert "13.00" in shown("preview", "cut")  # from $20 to $7
    assert "6.00" in shown("diff", "1", "--revised", "revised")  # 3 kg more, at $2
    assert shown("reconcile", "1", "--statement", "bill.csv")


@pytest.mark.slow
def test_a_dropped_file_is_there_after_a_restart(project_server, page):
    from playwright.sync_api import expect

    page.goto(f"{project_server.address}/facts")
    dropped = page.evaluate_handle("""() => {
        const dropped = new DataTransfer();
        dropped.items.add(new File(["Payee,is_egc\\nACACIA,no\\n"], "participants.csv"));
        return dropped;
    }""")
    page.dispatch_event("h1", "drop", {"dataTransfer": dropped})
    page.get_by_role("link", name="How participants is read").click()
    page.get_by_role("button", name="Save, and read it this way").click()
    expect(page.locator("main")).to_contain_text("participants has 1 row")
    project_server.restart()
    page.goto(f"{project_server.address}/facts")
    expect(page.locator("main")).to_contain_text("participant (headed Payee)")


@pytest.mark.slow
def test_a_statement_in_another_unit(project_client):
    client = project_client()
    meter = b"facility,trading_interval,metered_mwh\nMILL,2011-10-01 08:00,-0.75\n"
    plants = b"facility,participant,class,loss_factor\nMILL,BANKSIA,non_dispatchable_load,1\n"
    bring(client, {"meter.csv": meter, "facilities.csv": plants})
    page = bring(
        client, {"bill.csv": b"Unit,Date,At,Used\nMILL,2011-10-01,08:00,-750\n"}, "statements"
    ).location
    roles = ["facility", "interval/date", "interval/time", "value"]
    submit(client, page, "match", {"role": roles, "/units/value": "kWh", "/control_totals/rows": "1"})
    saved = client.project.read("statements", "bill.sources.yaml")
    submit(client, page, "match")
    assert client.project.read("statements", "bill.sources.yaml") == saved
    bill = client.project.statements()["bill.csv"]
    assert wemrules.reconcile("9.3.4", facts=client.project.facts(), statement=bill).agrees


def test_other_sheets_of_a_workbook_that_is_named_after_a_table(client):
    sheets = {
        "January": [["shop", "day", "weight"], ["NORTH", "2020-01-31", 10]],
        "shops": [["shop", "owner"], ["NORTH", "ANNA"]],
    }
    bring(client, {"sales.xlsx": workbook(sheets)})
    submit(client, "/facts", "assign", {"table": ["sales", "shops"]})
    assert "$20.00" in words(client, "/audit?amount=1")


def test_settings_that_no_longer_fit_can_be_undone(client):
    bring(client, {"shops.csv": SHOPS, "sales.csv": SALES, "sources.yaml": b"sales: {columns: {bonus: Tip}}"})
    assert "Tip No file has this heading" in words(client, "/facts/read?name=sales")
    submit(client, "/facts/read?name=sales", "match", {"role": ["shop", "day", "weight", ""]})
    assert "2 tables can be read" in words(client, "/facts")
    for faulty in (b"all tables: x", b"# caf\xe9"):
        client.project.path("facts", "sources.yaml").write_bytes(faulty)
        assert client.get("/facts/read?name=sales").status_code == 400
    submit(client, "/facts", "remove")
    assert client.project.names("facts") == ["sales.csv", "shops.csv"]
