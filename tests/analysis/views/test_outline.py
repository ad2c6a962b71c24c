"""The rules that a page works from."""

import wemrules
from support import amendment_yaml, only_warning, shop_rulebook, table
from wemrules.analysis.views.outline import held_at


def test_rules_held_at_a_date_still_say_which_draft_was_made_too_late(tmp_path):
    late = amendment_yaml("LATE", {"1": "a(s: Shop): $ = 2 $"}, made="2020-06-01", commences="2020-07-01")
    folder = shop_rulebook(tmp_path, {"1": "a(s: Shop): $ = 1 $"})
    rules = wemrules.Rules(folder, known_at="2020-01-01", drafts=[wemrules.Draft(late)])
    found = wemrules.run("a", {"shops": table("shop A")}, rules=held_at(rules, "2020-08-01"))
    assert found.total == 1 and "the draft LATE is left out" in only_warning(found)
