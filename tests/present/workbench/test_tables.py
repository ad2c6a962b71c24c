"""Any table can be sorted, filtered, paged and downloaded, with no script."""

import csv
import html
import re

import pytest
import wemrules
from market_stall import write_stall
from support import page_words, write_files

pytest.importorskip("flask", reason="the serve extra is not installed")

OWNERS = "/audit?_table=1"


@pytest.fixture(scope="module")
def get(tmp_path_factory):
    """Owner On has the one shop Sn, which sold 1 kg and n tenths of a gram, at $2 a kilogram."""
    from wemrules.present.pages.server import create_app
    from wemrules.present.pages.visits import open_bench

    folder, numbers = write_stall(tmp_path_factory.mktemp("many")), range(1, 351)
    files = {
        "facts/shops.csv": "shop,owner\n" + "".join(f"S{n},O{n}\n" for n in numbers),
        "facts/sales.csv": "shop,day,weight\n" + "".join(f"S{n},2020-01-31,1.{n:04}\n" for n in numbers),
    }
    write_files(folder, files)
    return create_app(open_bench(wemrules.Rules(folder / "rules"), str(folder / "facts"))).test_client().get


def table(response, number=1):
    return re.search(rf'id="table-{number}".*?</table>', response.text, re.DOTALL)[0]


def owners(response, number=1):
    return [int(each) for each in re.findall(r"\bO(\d+)\b", page_words(table(response, number)))]


def link(response, text):
    return html.unescape(re.search(rf'href="([^"#]*)[^"]*">{re.escape(text)}</a>', response.text)[1])


@pytest.mark.slow
def test_the_pages_hold_every_row_once(get):
    shown, seen = get("/audit"), []
    assert "left out" not in page_words(table(shown)) and "Rows 1 to 50 of 350." in page_words(shown.text)
    assert owners(get(link(shown, "Next")))[0] == 300
    for page in range(1, 8):
        seen += owners(get(f"{OWNERS}&_page={page}"))
    assert seen == list(range(350, 0, -1))
    assert owners(get(f"{OWNERS}&_page=99")) == seen[-50:]


def test_figures_sort_by_their_exact_values_and_names_by_their_numbers(get):
    """The first 24 are all shown as 2.00."""
    assert owners(get(f"{OWNERS}&_sort=2")) == list(range(1, 51))
    by_name = get(link(get("/audit"), "Owner"))
    assert owners(by_name) == list(range(1, 51))
    assert owners(get(link(by_name, "Owner")))[:2] == [350, 349]


def test_a_filter_covers_every_row_and_says_what_the_total_is_of(get):
    shown = get(f"{OWNERS}&_find=o35")
    assert owners(shown) == [350, 35]
    assert "Rows 1 to 2 of 2 with “o35”. The total counts every row" in page_words(shown.text)
    assert "There are no rows with “zz”." in page_words(get(f"{OWNERS}&_find=zz").text)
    saved = get(link(shown, "Download the rows that match")).data.decode("utf-8-sig")
    assert list(csv.reader(saved.splitlines())) == [
        ["Owner", "Total, $", "Total, $, exact"],
        ["O350", "2.07", "2.07"],
        ["O35", "2.01", "2.007"],
    ]


def test_the_largest_values_go_on_to_the_smallest(get):
    number = re.search(r'Largest values.*?id="table-(\d+)"', get("/audit").text, re.DOTALL)[1]
    assert owners(get(f"/audit?_table={number}&_page=35"), number) == list(range(10, 0, -1))
    assert len(get(f"/audit?_table={number}&_format=csv").text.splitlines()) == 351


def test_a_long_table_says_that_it_was_not_all_counted(get, monkeypatch):
    monkeypatch.setattr("wemrules.present.pages.tables._MOST_COUNTED", 20)
    shown = get(f"{OWNERS}&_sort=2&_page=2")
    assert "Rows 51 to 100 of at least 120." in page_words(shown.text) and owners(shown)[0] == 51


def test_a_figure_leads_to_its_working(get):
    href = re.search(r'class="traced" href="([^"]*)"', table(get("/audit")))[1]
    working = page_words(get(html.unescape(href)).text)
    assert "Value $2.07" in working and "Derivation" in working


@pytest.mark.parametrize(("asked", "reason"), [("_sort=9", "no column 9"), ("_page=x", "a whole number")])
def test_a_faulty_address_is_refused(get, asked, reason):
    answer = get(f"{OWNERS}&{asked}")
    assert answer.status_code == 400 and reason in answer.text


def test_a_message_names_a_field_and_not_a_flag(get):
    assert "“From” needs a day" in page_words(get("/audit?from=soon").text)


@pytest.mark.slow
def test_an_amendments_effect_narrows_and_downloads_as_it_is_shown(get):
    """O350's 1.035 kg would fetch $1 a kilogram more, but was sold the day before the rise commenced."""
    shown = get(link(get("/instrument/RISE?effects=yes"), "O350"))
    counted = get(link(shown, "Count it from its commencement"))
    for view, has_risen in ((shown, True), (counted, False)):
        for answer in (view, get(link(view, "a page to send"))):
            assert answer.status_code == 200 and "O349" not in answer.text
            assert ('<data value="1.035"' in answer.text) == has_risen
