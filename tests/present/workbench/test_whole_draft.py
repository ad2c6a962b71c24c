"""The editor for a whole amendment, in a browser."""

import re
import textwrap
import zipfile

import pytest
from support import ROOT, amendment_yaml, csv_rows, wemrules_command

pytestmark = pytest.mark.slow

expect = pytest.importorskip("playwright.sync_api", reason="playwright is not installed").expect


def press(page, name):
    # The editor changes its own address as well, so a new address does not show that a page has loaded.
    with page.expect_event("load"):
        page.get_by_role("button", name=name, exact=True).click()


def change(page, owner):
    return page.locator("#trial tr", has_text=owner).locator(".sum")


def saved(page, control, folder):
    with page.expect_download() as saving:
        control.click()
    saving.value.save_as(file := folder / saving.value.suggested_filename)
    return file


def figures(page, label):
    return page.locator("table").first.locator("tr", has_text=label).locator("data")


def test_the_guide_from_a_new_class_to_a_result_to_send(page, example, tmp_path):
    guide = (ROOT / "docs" / "guides" / "workbench.md").read_text(encoding="utf-8")
    formula, rows = map(textwrap.dedent, re.findall(r"```text\n(.*?)\n +```", guide, re.DOTALL))
    page.goto(example)
    page.get_by_role("link", name="Draft", exact=True).click()
    page.get_by_label("Id", exact=True).fill("STORAGE")
    page.get_by_label("Title").fill("Pays storage: a trial")
    page.get_by_label("Commences").fill("2011-11-01")
    press(page, "Start a draft")

    page.get_by_text("Declare a new value or column").click()
    page.locator("[name=list]").select_option("FacilityClass")
    page.get_by_label("New value").fill("storage")
    press(page, "Add the value")
    page.get_by_text("Declare a new value or column").click()
    page.locator("[name=table]").select_option("dispatch")
    page.get_by_label("New column").fill("discharged_mwh")
    page.locator("[name=unit]").fill("MWh")
    press(page, "Add the column")
    page.locator("[name=change]").select_option("Insert")
    page.locator("[name=clause]").fill("6.17.6(f)")
    press(page, "Add the change")

    editor = page.get_by_label("The draft", exact=True)
    expect(editor).to_be_focused()
    # As it is pasted from the guide, without the draft's indentation.
    page.evaluate(
        """text => {
            const clipboardData = new DataTransfer();
            clipboardData.setData("text/plain", text);
            const event = new ClipboardEvent("paste", {clipboardData, cancelable: true});
            document.activeElement.dispatchEvent(event);
        }""",
        formula,
    )
    points = page.locator("section", has=page.get_by_role("heading", name="What else to amend"))
    expect(points).to_contain_text("nothing adds 6.17.6(f) (storage_payment) into 6.17.6")
    expect(points).to_contain_text("9.13.1: class(f, t) is one of")
    expect(page.locator("#trial")).to_contain_text("paid to nobody yet")
    press(page, "Replace 6.17.6")
    editor.fill(
        editor.input_value().replace("ncs_payment(f, t)", "ncs_payment(f, t) + storage_payment(f, t)")
    )
    expect(points).not_to_contain_text("nothing adds")
    page.get_by_label("Or give a reason").fill("Fees: left to a later change.")
    press(page, "Acknowledge “new value” in FacilityClass")
    expect(page.locator("#trial")).to_contain_text("Nothing else was found")

    page.get_by_text("Try it on rows of your own").click()
    page.get_by_label("Rows").fill(rows)
    # ACACIA's battery discharges 30 MWh, and BANKSIA's 5 MWh.
    expect(change(page, "ACACIA")).to_contain_text("1,800.00")
    expect(change(page, "BANKSIA")).to_contain_text("300.00")
    expect(page.get_by_role("heading", name="Account of inputs")).to_be_visible()
    page.get_by_text("Compare options").click()
    page.get_by_label("Figure to vary").fill("storage_price")
    page.get_by_label("Its values").fill("40, 60, 80")
    press(page, "Compare the options")
    for owner, mwh in (("ACACIA", 30), ("BANKSIA", 5), ("Total", 35)):
        exact = [each.get_attribute("value") for each in figures(page, owner).all()]
        assert exact == [str(mwh * price) for price in (0, 40, 60, 80)]

    archive = saved(page, page.get_by_role("link", name="a zip"), tmp_path)
    zipfile.ZipFile(archive).extractall(sent := tmp_path / "sent")
    assert "wemrules-" not in (sent / "report.html").read_text(encoding="utf-8")
    effect = csv_rows("preview", sent / "STORAGE.yaml", "--facts", sent / "facts", "--amount", "6.17.6")
    assert {row["participant"]: row["exact"] for row in effect} == {"ACACIA": "1800", "BANKSIA": "300"}
    page.goto((sent / "report.html").as_uri())
    expect(figures(page, "Total").last).to_have_attribute("value", "2800")
    receipt = saved(page, page.get_by_role("link", name="save the receipt"), sent)
    assert wemrules_command("verify", receipt).exit_code == 0


def test_a_draft_is_opened_changed_and_saved_with_its_comments(page, stall, tmp_path):
    text = "# Mine: </textarea>\n" + amendment_yaml("MINE", {"3": "price(d: Day): $/kg = 4 $/kg"})
    (tmp_path / "mine.yaml").write_text(text, encoding="utf-16")
    page.goto(f"{stall.address}/draft/edit")
    page.get_by_label("open a saved draft").set_input_files(tmp_path / "mine.yaml")
    expect(change(page, "ANNA")).to_contain_text("20.00")
    page.locator("[name=change]").select_option("Repeal")
    page.locator("[name=clause]").fill("4")
    with page.expect_event("load"):
        page.keyboard.press("Enter")
    press(page, "Replace 1")
    editor = page.get_by_label("The draft", exact=True)
    editor.fill(editor.input_value().replace(" + extra(s, d)", ""))
    # 20 kg at $1 more, less the bonus of $5.
    expect(change(page, "ANNA")).to_contain_text("15.00")
    file = saved(page, page.get_by_role("button", name="Save as YAML"), tmp_path)
    assert file.name == "MINE.yaml" and file.read_text().startswith(text.rstrip())
    effect = csv_rows(
        "preview", file, "--rulebook", stall.folder / "rules", "--facts", stall.folder / "facts"
    )
    assert {row["owner"]: row["exact"] for row in effect}["ANNA"] == "15"


def test_names_are_completed_with_their_units(page, stall):
    page.goto(f"{stall.address}/draft?clause=2")
    editor = page.get_by_label("Formula")
    editor.fill("sale(s: Shop, d: Day): $ where sold(s, d) = price(d) * ")
    page.keyboard.type("wei")
    expect(page.get_by_role("listbox").get_by_role("option")).to_contain_text(["weight(Shop, Day): kg"])
    page.keyboard.press("Tab")
    expect(page.locator("#meaning")).to_contain_text("weight(Shop, Day): kg")
    page.keyboard.type("(s, d) * 2")
    expect(change(page, "ANNA")).to_contain_text("60.00")

    press(page, "Add other changes")
    editor = page.get_by_label("The draft", exact=True)
    editor.fill(editor.input_value() + "      surcharge: $ = 1 $\n      other: $ = ")
    expect(page.get_by_role("status")).to_contain_text("error")
    page.keyboard.type("sur")
    expect(page.get_by_role("listbox")).to_contain_text("surcharge: $")
    page.keyboard.press("Escape")
    editor.fill(editor.input_value().replace("format:", "title: \nformat:"))
    page.keyboard.press("Control+Home")
    page.keyboard.type("wei")
    expect(page.get_by_role("listbox")).to_be_hidden()


def test_a_scenario_is_opened_and_edited_on(page, stall):
    pytest.importorskip("z3")
    page.goto(f"{stall.address}/draft?clause=3")
    page.get_by_label("Formula").fill("price(d: Day): $/kg = 4 $/kg")
    press(page, "Add other changes")
    press(page, "Find scenarios")
    page.get_by_role("link", name="It rises").first.click()
    expect(page.locator(".parts-here > summary b")).to_have_text(["$3/kg", "$4/kg"])
    assert page.locator("a[href^='/input']").count() == 0  # those would be rows of other facts
    page.get_by_role("link", name="Edit the draft on these rows").click()
    expect(page.locator("#trial")).to_contain_text("worked out on your own rows")
    expect(page.locator("#trial .sum").first).to_contain_text("+")


@pytest.mark.parametrize(
    "path",
    ["draft", "draft/edit", "revised", "reconcile?lines=owner,value%0AANNA,1", "scenarios?amendment=RISE"],
)
def test_a_narrow_window_needs_no_sideways_scrolling(page, stall, path):
    page.set_viewport_size({"width": 380, "height": 700})
    page.goto(f"{stall.address}/{path}")
    assert page.evaluate("document.documentElement.scrollWidth") <= 380
    assert page.evaluate("[...document.querySelectorAll('select, textarea')].every(x => x.labels.length)")
