import pytest
from generated_pages import PAGES, REFERENCE, text_of


@pytest.mark.parametrize("name", PAGES)
def test_the_page_is_what_the_source_gives(name):
    assert (REFERENCE / name).read_text(encoding="utf-8") == text_of(name), (
        "run `python tests/generated_pages.py`"
    )
