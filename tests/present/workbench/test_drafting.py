"""The drafter's job, in a browser. tests/market_stall.py works out the stall's figures."""

import re
import textwrap
import zipfile

import pytest
from support import ROOT, amendment_yaml, csv_rows, page_words, wemrules_command

pytestmark = pytest.mark.slow

expect = pytest.importorskip("playwright.sync_api", reason="playwright is not installed").expect


@pytest.fixture(autouse=True)
def patience(page):
    """A page may need a new process, which is slow to start on a busy machine."""
    page.context.set_default_timeout(90_000)


def priced(dollars):
    return f"price(d: Day): $/kg = {dollars} $/kg"


def press(page, name):
    # The editor changes its own address as well, so a new address does not show that a page has loaded.
    with page.expect_event("load"):
        page.get_by_role("button", name=name, exact=True).click()


def card(page, heading):
    return page.locator(".card", has=page.get_by_role("heading", name=heading, exact=True))


def change(page, owner):
    return page.locator("#trial tr", has_text=owner).locator(".sum")


def saved(page, control, folder):
    with page.expect_download() as saving:
        control.click()
    saving.value.save_as(file := folder / saving.value.suggested_filename)
    return file


def test_from_nothing_to_a_storage_amendment_with_three_prices_in_word(page, project_server, tmp_path):
    guide = (ROOT / "docs" / "guides" / "drafting.md").read_text(encoding="utf-8")
    formula, rows = map(textwrap.dedent, re.findall(r"```text\n(.*?)\n +```", guide, re.DOTALL))
    page.goto(project_server.address)
    page.get_by_role("link", name="Draft", exact=True).click()
    page.get_by_label("Id", exact=True).fill("STORAGE")
    page.get_by_label("Title").fill("Pays storage: a trial")
    page.get_by_label("Commences").fill("2011-11-01")
    press(page, "Start a draft")

    page.get_by_text("Add a value to a list").click()
    page.locator("[name=list]").select_option("FacilityClass")
    page.get_by_label("New value").fill("storage")
    press(page, "Add the value")
    page.get_by_text("Add a column to a table").click()
    page.locator("select[name=table]").select_option("dispatch")
    page.get_by_label("New column").fill("discharged_mwh")
    page.locator("[name=unit]").fill("MWh")
    press(page, "Add the column")
    page.locator("[name=change]").select_option("insert")
    page.locator("[name=clause]").fill("6.17.6(f)")
    press(page, "Add the clause")

    new = card(page, "Insert 6.17.6(f)")
    expect(new.get_by_label("Formula", exact=True)).to_be_focused()
    new.get_by_label("Summary").fill("Storage is paid a set price for energy discharged.")
    new.get_by_label("Words").first.fill(
        "(f) for a Storage Facility, the Storage Price for each MWh discharged."
    )
    new.get_by_label("Formula", exact=True).fill(formula.replace("discharged_mwh", "discharge_mwh"))
    expect(new.get_by_role("alert")).to_contain_text("did you mean discharged_mwh?")
    expect(new.locator(".editor mark")).to_have_text("discharge_mwh")
    expect(page.get_by_role("button", name="a Word file")).to_be_disabled()
    new.get_by_role("button", name="Line 3").click()
    page.keyboard.type("discha")
    expect(page.get_by_role("listbox")).to_contain_text("discharged_mwh(Facility, Interval): MWh")
    page.keyboard.press("Tab")
    points = page.locator("#points")
    expect(points).to_contain_text("nothing adds 6.17.6(f) (storage_payment) into 6.17.6")
    press(page, "Replace 6.17.6")
    whole = card(page, "Replace 6.17.6").get_by_label("Formula", exact=True)
    whole.fill(whole.input_value().replace("ncs_payment(f, t)", "ncs_payment(f, t) + storage_payment(f, t)"))
    expect(points).not_to_contain_text("nothing adds")
    points.get_by_text("9.13.1: class(f, t)").click()
    page.get_by_label("Reason to leave 9.13.1").fill("Fees: left to a later change.")
    press(page, "Tick off 9.13.1")

    page.get_by_text("Try it on rows of your own").click()
    page.get_by_label("Rows", exact=True).fill(rows)
    page.get_by_text("Compare options").click()
    page.get_by_label("Figure to vary").fill("storage_price")
    page.get_by_label("Its values").fill("$40, $60, $80")
    expect(page.locator("#saving")).to_have_text("Saved as STORAGE.")
    assert page.url.endswith("/draft/edit?draft=STORAGE")

    project_server.restart()
    page.goto(f"{project_server.address}/draft")
    page.get_by_role("link", name="STORAGE").click()
    # ACACIA's battery discharges 30 MWh, and BANKSIA's 5 MWh.
    expect(change(page, "ACACIA")).to_contain_text("1,800.00")
    expect(change(page, "BANKSIA")).to_contain_text("300.00")
    expect(points).to_contain_text("9.13.1 stays as it is")
    page.get_by_label("One reason for all the rest").fill("They are not about storage.")
    press(page, "Tick off the rest of FacilityClass")
    expect(points).to_contain_text("Nothing else was found")
    word = saved(page, page.get_by_role("button", name="a Word file"), tmp_path)
    sent = page_words(zipfile.ZipFile(word).read("word/document.xml").decode())
    assert all(f"+{35 * price:,}.00" in sent for price in (40, 60, 80))
    assert "Storage Facility" in sent and "9.13.1: Fees: left to a later change." in sent

    press(page, "Compare the options")
    for owner, mwh in (("ACACIA", 30), ("BANKSIA", 5), ("Total", 35)):
        figures = page.locator("table").first.locator("tr", has_text=owner).locator("data").all()
        assert [each.get_attribute("value") for each in figures] == [str(mwh * x) for x in (0, 40, 60, 80)]
    archive = saved(page, page.get_by_role("link", name="a zip"), tmp_path)
    zipfile.ZipFile(archive).extractall(folder := tmp_path / "sent")
    file = project_server.folder / "drafts" / "STORAGE.yaml"
    effect = csv_rows("preview", file, "--facts", folder / "facts", "--amount", "6.17.6")
    assert {row["participant"]: row["exact"] for row in effect} == {"ACACIA": "1800", "BANKSIA": "300"}
    page.goto((folder / "report.html").as_uri())
    receipt = saved(page, page.get_by_role("link", name="save the receipt"), folder)
    assert wemrules_command("verify", receipt).exit_code == 0


def test_a_stale_tab_is_told_so_and_can_save_a_copy(page, project_server, stall):
    project_server.restart("--rulebook", stall.folder / "rules")
    page.goto(f"{project_server.address}/draft?clause=3")
    page.get_by_label("Title").fill("First")
    expect(page.locator("#saving")).to_have_text("Saved as DRAFT_1.")
    stale = page.context.new_page()
    stale.goto(page.url)
    page.get_by_label("Title").fill("Newer")
    expect(page.locator("#saving")).to_have_text("Saved as DRAFT_1.")
    stale.get_by_label("Title").fill("Stale")
    expect(stale.locator("#saving")).to_contain_text("has changed since this page was opened")
    stale.get_by_role("button", name="Save this as a new draft").click()
    expect(stale.locator("#saving")).to_have_text("Saved as DRAFT_1-2.")
    for name, title in (("DRAFT_1", "Newer"), ("DRAFT_1-2", "Stale")):
        assert f"title: {title}\n" in (project_server.folder / "drafts" / f"{name}.yaml").read_text()


def test_without_a_project_a_file_goes_through_the_forms_with_its_comments(page, stall, tmp_path):
    text = "# Mine: </textarea>\n" + amendment_yaml("MINE", {"3": priced(4)})
    (tmp_path / "opened.yaml").write_text(text, encoding="utf-16")
    page.goto(f"{stall.address}/draft")
    page.get_by_label("open a draft from a file").set_input_files(tmp_path / "opened.yaml")
    expect(change(page, "ANNA")).to_have_text("+20.00")
    typed = f"{priced(5)} # </textarea><script>alert(1)</script>"
    page.get_by_label("Formula", exact=True).fill(typed)
    expect(change(page, "ANNA")).to_have_text("+40.00")
    page.reload()
    expect(page.get_by_label("Formula", exact=True)).to_have_value(typed)
    press(page, "Show the YAML")
    editor = page.get_by_label("The draft", exact=True)
    expect(editor).to_have_value(text.replace(priced(4), typed))
    editor.fill(text.replace(priced(4), "price(d: Day): $/kg = oops"))
    expect(page.locator(".editor mark")).to_have_text("oops")
    editor.fill(text)
    press(page, "Show the forms")
    file = saved(page, page.get_by_role("button", name="as YAML"), tmp_path)
    assert file.name == "MINE.yaml" and file.read_text() == text


def test_no_figure_is_shown_for_anything_but_what_is_typed(page, stall):
    page.goto(f"{stall.address}/draft?clause=3")
    held = []
    page.route("**/result*", lambda route: route.continue_() if held else held.append(route))
    page.get_by_label("Formula", exact=True).fill(priced(4))
    while not held:
        page.wait_for_timeout(20)
    expect(page.locator("#trial")).to_have_attribute("aria-busy", "true")
    page.evaluate("""() => {
        window.shown = [];
        const trial = document.getElementById("trial");
        trial.addEventListener("settled", () => shown.push(trial.querySelector(".sum")?.innerText));
    }""")
    page.get_by_label("Formula", exact=True).fill(priced(5))
    held[0].continue_()
    expect(change(page, "ANNA")).to_have_text("+40.00")
    assert page.evaluate("shown") == ["+40.00"]
    page.route("**/result*", lambda route: route.abort())
    page.get_by_label("Formula", exact=True).fill(priced(6))
    expect(page.get_by_role("status")).to_contain_text("no answer")
    expect(page.locator("#trial")).to_be_empty()


def test_a_scenario_is_opened_and_edited_on(page, stall):
    pytest.importorskip("z3")
    page.goto(f"{stall.address}/draft?clause=3")
    page.get_by_label("Formula", exact=True).fill(priced(4))
    press(page, "Find scenarios")
    page.get_by_role("link", name="It rises").first.click()
    expect(page.locator(".parts-here > summary b")).to_have_text(["$3/kg", "$4/kg"])
    assert page.locator("a[href^='/input']").count() == 0  # those would be rows of other facts
    page.get_by_role("link", name="Edit the draft on these rows").click()
    expect(page.locator("#trial")).to_contain_text("worked out on your own rows")
    expect(page.locator("#trial .sum").first).to_contain_text("+")
