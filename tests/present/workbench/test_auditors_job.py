"""From an empty project to an evidence pack, with no terminal. See market_stall.py for the figures."""

import datetime as dt
import zipfile

import pytest
import wemrules
import xlsxwriter
from market_stall import write_stall

pytestmark = pytest.mark.slow

expect = pytest.importorskip("playwright.sync_api", reason="playwright is not installed").expect

SHEETS = {
    "Stallholders": [("Pitch", "Run by"), ("NORTH", "ANNA"), ("SOUTH", "BEN")],
    "Takings": [
        ("Pitch", "Sold on", "Net load"),
        ("NORTH", dt.date(2020, 1, 31), 10),
        ("NORTH", dt.date(2020, 2, 1), 10),
        ("SOUTH", dt.date(2020, 2, 1), 4),
    ],
}
# In cents, with a tax of 10%. The rules give $20, $30 and $12, but the second is paid at the old price.
STATEMENT = "Payee,For,Remitted\nANNA,2020-01-31,2200\nANNA,2020-02-01,2200\nBEN,2020-02-01,1320\n"


def follow(page, name):
    page.get_by_role("link", name=name, exact=True).first.click()


def choose(page, choices, button):
    for label, value in choices.items():
        page.locator("label", has_text=label).first.locator("select").select_option(value)
    page.get_by_role("button", name=button).click()


def test_from_unfamiliar_headings_and_a_statement_to_an_evidence_pack(page, project_server, tmp_path):
    rules = write_stall(tmp_path / "stall") / "rules"
    with xlsxwriter.Workbook(tmp_path / "books.xlsx", {"default_date_format": "yyyy-mm-dd"}) as book:
        for name, rows in SHEETS.items():
            sheet = book.add_worksheet(name)
            for at, row in enumerate(rows):
                sheet.write_row(at, 0, row)
    (tmp_path / "remittance.csv").write_text(STATEMENT)

    project_server.restart("--rulebook", rules)
    page.goto(project_server.address)
    follow(page, "Facts")
    page.get_by_label("Drop files here").set_input_files(tmp_path / "books.xlsx")
    choose(page, {"Stallholders": "shops", "Takings": "sales"}, "Read them as these tables")
    follow(page, "How shops is read")
    choose(page, {"Pitch": "shop", "Run by": "owner"}, "Save, and read it this way")
    follow(page, "How sales is read")
    choose(page, {"Pitch": "shop", "Sold on": "day", "Net load": "weight"}, "Save, and read it this way")
    follow(page, "Reconcile")
    page.get_by_label("Drop a statement here").set_input_files(tmp_path / "remittance.csv")
    page.get_by_label("Tax in its figures").fill("10%")
    matched = {"Payee": "owner", "2020-01-31": "day", "Remitted": "value", "Its figures are in": "cents"}
    choose(page, matched, "Save, and reconcile it")
    expect(page.locator("main")).to_contain_text("$52.00 and the rules to $62.00, a difference of -$10.00.")
    follow(page, "Add a note")
    expect(page.locator(".brief")).to_contain_text("$3/kg")
    page.get_by_label("Your note on this difference").fill("Paid at January's price.")
    expect(page.locator(".note").get_by_role("status")).to_have_text("Saved.")

    project_server.restart("--rulebook", rules)
    page.goto(f"{project_server.address}/reconcile")
    expect(page.get_by_role("link", name="Paid at January's price.")).to_be_visible()
    stale = page.context.new_page()
    stale.goto(page.url)
    page.get_by_label("Your note on the whole").fill("ANNA is owed $10.")
    with page.expect_download() as saving:
        follow(page, "Download the evidence pack")  # at once, so the link must wait for the note
    stale.get_by_label("Your note on the whole").fill("All is well.")
    expect(stale.locator(".note").get_by_role("status")).to_contain_text("Not saved.")

    zipfile.ZipFile(saving.value.path()).extractall(there := tmp_path / "elsewhere")
    project_server.folder.rename(tmp_path / "gone")
    rules.rename(tmp_path / "gone too")
    assert wemrules.verify(there / "receipt.json").same
    page.goto((there / "open-first.html").as_uri())
    for said in ("ANNA is owed $10.", "Paid at January's price.", "matches the rules before RISE"):
        expect(page.locator("main")).to_contain_text(said)
    assert str(tmp_path) not in page.content() and "All is well" not in page.content()
    page.get_by_text("The working on the original facts").click()
    expect(page.locator(".brief")).to_contain_text("Takings")
