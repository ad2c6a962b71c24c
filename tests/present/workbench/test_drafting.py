"""The Draft page. tests/market_stall.py works out the stall's figures."""

import pytest
from support import csv_rows

pytestmark = pytest.mark.slow

expect = pytest.importorskip("playwright.sync_api", reason="playwright is not installed").expect


def priced(dollars):
    return f"price(d: Day): $/kg = {dollars} $/kg"


def change(page, owner):
    return page.locator("#trial tr", has_text=owner).locator(".sum")


def test_drafting_from_a_clause_to_a_file_that_the_command_takes(page, example, example_facts, tmp_path):
    page.goto(f"{example}/rules/6.17.6(e)(ii)")
    page.get_by_role("link", name="Draft a change").click()
    editor = page.get_by_label("Formula")
    head = editor.input_value().split("\n")[0]
    body = "  if ncs_direction(f, t) is increase_output then MCAP(t) else 50% * "

    editor.fill(f"{head}\n{body}ncs_prise(f, t)")
    expect(page.get_by_role("alert")).to_contain_text("did you mean ncs_price?")
    expect(page.locator(".editor mark")).to_have_text("ncs_prise")
    expect(page.get_by_role("button", name="Download")).to_be_disabled()
    page.get_by_role("button", name=f"Line 2, column {len(body) + 1}").click()
    page.keyboard.type("ncs_price")

    # The mill twice cuts 4 MWh for network control, under a contract at $180.
    expect(change(page, "BANKSIA")).to_have_text("+720.00")
    expect(change(page, "ACACIA")).to_have_text("0.00")
    expect(page.locator("#trial .formula del")).to_have_text("0")
    expect(page.locator("#trial .formula ins")).to_have_text("50% * ncs_price(f, t)")

    page.get_by_label("Summary").fill("Half price: # not a comment")
    page.reload()
    expect(editor).to_have_value(f"{head}\n{body}ncs_price(f, t)")
    expect(change(page, "BANKSIA")).to_have_text("+720.00")
    with page.expect_download() as saving:
        page.get_by_role("button", name="Download as YAML").click()
    saving.value.save_as(file := tmp_path / saving.value.suggested_filename)
    assert file.name == "DRAFT_1.yaml" and "file:" not in file.read_text()
    effect = csv_rows("preview", file, "--facts", example_facts, "--amount", "6.17.6")
    assert {row["participant"]: row["exact"] for row in effect} == {"BANKSIA": "720", "ACACIA": "0"}
    assert csv_rows("rules", "6.17.6(e)(ii)", "--draft", file)[0]["summary"] == "Half price: # not a comment"


def test_two_tabs_do_not_disturb_each_other(page, stall):
    other = page.context.new_page()
    for tab, dollars in ((page, 4), (other, 1)):
        tab.goto(f"{stall.address}/draft?clause=3")
        tab.get_by_label("Formula").fill(priced(dollars))
    for tab, dollars, effect in ((page, 4, "+20.00"), (other, 1, "-40.00")):
        expect(change(tab, "ANNA")).to_have_text(effect)
        tab.reload()
        expect(tab.get_by_label("Formula")).to_have_value(priced(dollars))
        expect(change(tab, "ANNA")).to_have_text(effect)
    page.get_by_role("link", name="Start again").click()
    expect(change(page, "ANNA")).to_have_text("0.00")


def test_a_late_answer_is_never_shown(page, stall):
    page.goto(f"{stall.address}/draft?clause=3")
    page.evaluate("""() => {
        window.shown = [];
        const trial = document.getElementById("trial");
        new MutationObserver(() => shown.push(trial.querySelector(".sum").innerText))
            .observe(trial, {childList: true});
    }""")
    held = []
    page.route("**/draft/result*", lambda route: route.continue_() if held else held.append(route))
    page.get_by_label("Formula").fill(priced(4))
    while not held:
        page.wait_for_timeout(20)
    page.get_by_label("Formula").fill(priced(5))
    expect(page.locator("#trial")).to_have_attribute("aria-busy", "true")
    held[0].continue_()
    expect(change(page, "ANNA")).to_have_text("+40.00")
    assert page.evaluate("shown") == ["+40.00"]


def test_no_old_figure_stays_once_the_server_has_gone(page, stall):
    page.goto(f"{stall.address}/draft?clause=3")
    page.route("**/draft/result*", lambda route: route.abort())
    page.get_by_label("Formula").fill(priced(4))
    expect(page.get_by_role("status")).to_contain_text("no answer")
    expect(page.locator("#trial")).to_be_empty()


def test_markup_in_an_edit_stays_text(page, stall):
    text = f"\n{priced(4)} # </textarea><script>alert(1)</script>"
    page.goto(f"{stall.address}/draft?clause=3")
    page.get_by_label("Formula").fill(text)
    page.get_by_label("Summary").fill("<img src=x onerror=alert(1)>")
    for _ in ("as typed", "as reloaded"):
        expect(page.locator("#trial ins", has_text="<img src=x onerror=alert(1)>")).to_be_visible()
        expect(page.get_by_label("Formula")).to_have_value(text)
        page.reload()
