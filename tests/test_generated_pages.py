import pytest
import wemrules
from generated_pages import DOCS, MARK, PAGES, readings_page, text_of
from support import write_files


@pytest.mark.slow
@pytest.mark.parametrize("name", PAGES)
def test_the_page_is_what_the_source_gives(name):
    assert (DOCS / name).read_text(encoding="utf-8") == text_of(name), "run `python tests/generated_pages.py`"


def test_no_written_page_is_marked_as_generated():
    marked = [page for page in DOCS.rglob("*.md") if page.read_text(encoding="utf-8").startswith(MARK)]
    assert {page.relative_to(DOCS).as_posix() for page in marked} == set(PAGES)


def test_a_changed_assumption_changes_the_readings(tmp_path):
    mine = "format: 2\nsource: S\ncorrects: {base: {5.4.8: {evidence: reconstructed, assumes: Two MW.}}}\n"
    rules = wemrules.Rules(corrections=write_files(tmp_path, {"mine.yaml": mine}) / "mine.yaml")
    assert "| 5.4.8 | base | reconstructed | Two MW. |" in "\n".join(readings_page(rules))
