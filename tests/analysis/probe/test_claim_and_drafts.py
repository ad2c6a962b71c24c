"""A claim that is tested without a draft that was given says so."""

import pytest
from support import amendment_yaml, shop_rulebook, wemrules_command

FEE = "fee(s: Shop, d: Day): $ = "


@pytest.mark.slow
def test_a_draft_that_known_at_leaves_out_is_named(tmp_path):
    book, draft = shop_rulebook(tmp_path / "shop", {"1": FEE + "1 $"}), tmp_path / "cut.yaml"
    draft.write_text(amendment_yaml("CUT", {"1": FEE + "-1 $"}, made="2020-06-01", commences="2020-07-01"))
    asked = ["probe", "--claim", "fee(s, d) >= 0", "--rulebook", book, "--draft", draft]
    assert wemrules_command(*asked).exit_code == 1

    early = [*asked, "--known-at", "2020-01-01"]
    result = wemrules_command(*early)
    assert result.exit_code == 0
    assert "CUT" in result.stderr
    assert wemrules_command(*early, "--strict").exit_code == 1
