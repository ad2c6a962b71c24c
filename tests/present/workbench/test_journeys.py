"""Rules, Audit and Compare, as a user goes through them. market_stall.py works out the stall's figures."""

import re

import pytest
from market_stall import FORMULA, MARKUP
from support import wemrules_command

pytestmark = pytest.mark.slow

expect = pytest.importorskip("playwright.sync_api", reason="playwright is not installed").expect


def follow(within, name):
    within.get_by_role("link", name=name, exact=True).first.click()


def reload(page):
    """Once the page that was asked for has come, since a reload in mid-navigation fails."""
    page.wait_for_load_state("networkidle")
    expect(page.get_by_role("button", name="Cancel")).to_have_count(0)
    page.wait_for_load_state()
    page.reload()


def section(page, heading):
    return page.locator("section", has=page.get_by_role("heading", name=heading))


def rows(within):
    expect(within.locator("tbody tr").first).to_be_visible()
    lines = within.locator("tbody tr, tfoot tr").all_inner_texts()
    return [[cell.strip() for cell in line.split("\t") if cell.strip()] for line in lines]


def headline(page, label):
    return page.locator(".headlines div", has=page.get_by_text(label, exact=True)).locator("dd")


def test_reading_the_rules_as_they_stood(page, example):
    page.goto(example)
    expect(page.get_by_label("What is open")).to_contain_text("synthetic")
    follow(page, "See who an amendment affected")
    late = page.locator(".instrument", has=page.get_by_role("link", name="RC_2008_20", exact=True))
    expect(late).to_contain_text("Made 2008-11-24; commences 2011-10-01 08:00")
    expect(late.locator(".collision")).to_have_text([re.compile("stale base"), re.compile("never in force")])

    follow(page, "Rules")
    page.get_by_label("As it stood at").fill("2011-07-01")
    page.get_by_role("button", name="Show").click()
    expect(page.get_by_role("link", name="7.7.5D", exact=True)).to_be_visible()  # repealed in October
    follow(page.locator("#rulebook"), "6.17.6(d)(i)")
    reload(page)
    expect(page.get_by_text("Wording of RC_2010_11")).to_be_visible()
    expect(section(page, "It is used by")).to_contain_text("curtailment_payment")
    expect(section(page, "History").locator("ins", has_text="ncs_mwh").first).to_be_visible()
    expect(section(page, "Its versions").locator(".instrument")).to_contain_text(
        ["until 2011-07-01 08:00", "from 2011-07-01 08:00", "never in force"]
    )

    follow(page.locator(".formula").first, "requested_curtailment")
    expect(page.get_by_role("heading", level=1)).to_have_text("Clause 7.7.5D")
    page.get_by_label("As it stood at").fill("2011-10-01")
    page.keyboard.press("Enter")
    expect(page.get_by_text("Repealed by RC_2008_20")).to_be_visible()


def test_auditing_from_a_total_down_to_an_input_row(page, example):
    page.goto(f"{example}/audit")
    expect(page.locator(".over-time .commencement")).to_have_count(3)
    follow(section(page, "By participant"), "BANKSIA")
    follow(section(page, "By month"), "2011-10")
    follow(section(page, "By day"), "2011-10-01")
    follow(section(page, "By interval"), "2011-10-01 08:00")
    reload(page)
    # The least of 20 MW x 0.5 h, 10 MWh and 30 MW x 0.5 h - 8 MWh is 7 MWh, at $400.
    expect(headline(page, "Value")).to_have_text("$2,800.00")
    page.get_by_text("Every branch and formula").click()
    quantity = page.locator(".derivation summary", has_text="curtailment_quantity")
    expect(quantity).to_contain_text(re.compile("7 MWh.*RC_2010_29.*reconstructed", re.DOTALL))
    page.locator(".derivation .leaf", has_text="metered_mwh").get_by_role("link").click()
    expect(page.locator("td.wanted")).to_have_text(["MILL", "2011-10-01 08:00", "-8 ← read"])
    page.go_back()
    follow(page.get_by_label("Selection"), "2011-10")
    expect(headline(page, "Total")).to_have_text("$5,600.00")


def test_auditing_another_rulebook_by_keyboard(page, stall):
    def press(name):
        for _ in range(60):
            page.keyboard.press("Tab")
            if page.evaluate("document.activeElement.innerText").strip().startswith(name):
                assert page.evaluate("getComputedStyle(document.activeElement).outlineStyle") == "solid"
                with page.expect_navigation():
                    return page.keyboard.press("Enter")
        pytest.fail(f"Tab does not reach {name}")

    page.goto(stall.address)
    press("Audit")
    assert rows(section(page, "By owner and clause")) == [
        ["ANNA", "50.00", "5.00", "55.00"],
        [MARKUP, "3.00", "–", "3.00"],
        ["Total", "53.00", "5.00", "58.00"],
    ]
    expect(headline(page, "Resting on reconstructed wording")).to_have_text("$33.00")
    press("<script>")
    press("2020-02-01")
    expect(page.locator(".derivation > details > summary")).to_contain_text(f"payment({MARKUP}, 2020-02-01)")
    press("sales.csv:4")
    expect(page.locator("td.wanted").first).to_have_text(FORMULA)


def test_asking_why_a_value_is_zero(page, stall):
    page.goto(f"{stall.address}/audit")
    page.get_by_text("Go straight to one owner or day").click()
    page.get_by_label("Owner", exact=True).fill(MARKUP)
    page.get_by_label("Day", exact=True).fill("2020-01-31")
    page.keyboard.press("Enter")
    expect(headline(page, "Value")).to_have_text("$0.00")
    expect(page.locator(".derivation")).to_contain_text("no shop meets the condition")


def test_comparing_two_versions(page, example):
    page.goto(f"{example}/compare?participant=BANKSIA&interval=2011-07-01+08:00")
    page.get_by_label("Before: the rules at").fill("2011-06-30")
    page.get_by_label("After: the rules at").fill("2011-07-01")
    page.get_by_role("button", name="Compare").click()
    # Before: 10 MWh at $400, and 4 MWh for network control at $180. After: (10 - 4) MWh at $400.
    expect(headline(page, "Change")).to_have_text("-$2,320.00")
    assert rows(section(page, "By amendment")) == [
        ["Before", "4,720.00"],
        ["RC_2010_11", "-2,320.00", "2,400.00"],
        ["After", "-2,320.00", "2,400.00"],
    ]
    quantities = page.locator(".parts-here > summary", has_text="curtailment_quantity").locator("b")
    expect(quantities).to_have_text(["10 MWh", "6 MWh"])
    before, after = (each.bounding_box() for each in page.locator(".pair .derivation").all())
    assert before["y"] == after["y"] and before["x"] + before["width"] < after["x"]


def test_comparing_from_gainers_down_to_one_value(page, stall):
    page.goto(f"{stall.address}/compare")
    assert rows(section(page, "Rises and falls")) == [
        ["ANNA", "45.00", "65.00", "+20.00"],
        [MARKUP, "2.00", "3.00", "+1.00"],
        ["Total", "47.00", "68.00", "+21.00"],
    ]
    follow(section(page, "Values that change most"), "2020-01-31")
    reload(page)
    expect(page.locator(".parts-here > summary b")).to_have_text(["$2/kg", "$3/kg"])
    expect(section(page, "How the wording differs").locator(".formula del")).to_have_text("2")


def test_from_an_instrument_to_why_its_largest_loser_lost(page, project_server):
    """ACACIA loses the monthly payments for network control, which 9.14.1 no longer adds in."""
    page.goto(project_server.address)
    follow(page, "See who an amendment affected")
    follow(page, "See who RC_2010_11 affected")
    expect(page.get_by_text("all of it a loss for ACACIA")).to_be_visible()
    settlement = section(page, "Non-STEM Settlement Amount").last
    for way in ("descending", "ascending"):
        settlement.get_by_role("link", name="Change, $").click()
        expect(settlement.locator(f"[aria-sort={way}]")).to_have_text("Change, $")
    loser, *_, loss = rows(settlement)[0]
    follow(settlement, loser)
    assert loser == "ACACIA" and rows(section(page, "Each value"))[-1][-1] == loss

    bookmark = page.url.removeprefix(project_server.address)
    project_server.restart()
    page.goto(project_server.address + bookmark)
    monthly_loss = rows(section(page, "Each value"))[0][-1]
    follow(section(page, "Each value"), monthly_loss)
    before, after = (page.locator(".pair .derivation").nth(side) for side in (0, 1))
    expect(before.locator("summary", has_text="MPNCSA").first).to_contain_text(monthly_loss.replace("-", "$"))
    expect(after.locator("summary", has_text="MPNCSA")).to_have_count(0)
    follow(before, "9.14.1")
    expect(page.get_by_text("Wording of the base rules")).to_be_visible()
    expect(section(page, "History").locator("del", has_text="MPNCSA").first).to_be_visible()


def test_a_printed_instrument_shows_its_redline(page, example):
    page.goto(f"{example}/instrument/RC_2010_11")
    removed = section(page, "Redline").locator(".revision del").first
    expect(removed).to_be_hidden()
    page.emulate_media(media="print")
    assert removed.evaluate("element => element.checkVisibility()")


def test_a_report_opens_alone_and_gives_up_its_receipt(page, stall, tmp_path):
    inputs = "--rulebook", stall.folder / "rules", "--facts", stall.folder / "facts"
    assert wemrules_command("report", "1", *inputs, "--out", tmp_path / "report.html").exit_code == 0
    page.goto((tmp_path / "report.html").as_uri())
    expect(headline(page, "Total")).to_have_text("$58.00")
    smallest = section(page, "Derivations").locator("> details").last
    expect(smallest.get_by_text("sales.csv:4").first).to_be_hidden()
    smallest.locator("summary").first.press("Enter")
    expect(smallest.get_by_text("sales.csv:4").first).to_be_visible()
    with page.expect_download() as saving:
        follow(page, "save the receipt")
    saving.value.save_as(tmp_path / saving.value.suggested_filename)
    assert wemrules_command("verify", tmp_path / "receipt.json").exit_code == 0
