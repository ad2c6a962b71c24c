"""No word that came after format 1 takes a name from a rulebook."""

import pytest
import wemrules
from shop_forms import FACTS, ONLY, refusal, rules_for, worked
from support import SHOP, amendment_yaml, provisions_yaml, shop_rulebook, write_files
from wemrules.language.constructs import FUNCTIONS, RESERVED_NAMES
from wemrules.language.syntax import parser
from wemrules.language.syntax.keywords import KEYWORDS, RESERVED_WORDS

LATER = sorted({*KEYWORDS, *FUNCTIONS, "kWh", "weekday", "minutes"} - {*RESERVED_WORDS, *RESERVED_NAMES})


def test_the_later_words_are_found():
    assert {"round_down", "median", "rank", "previous", "let", "table", "with", "from"} <= set(LATER)


def value(folder, declarations, *formulas, facts=FACTS):
    rules = "format: 1\n" + provisions_yaml({str(n): text for n, text in enumerate(formulas, 1)})
    write_files(folder, {"rulebook/shop.yaml": declarations, "rulebook/rules.yaml": rules})
    (found,) = wemrules.run("a", facts, rules=wemrules.Rules(folder), only=ONLY).to_dict().values()
    return found


@pytest.mark.slow
@pytest.mark.parametrize("word", LATER)
def test_a_later_word_is_still_a_name(tmp_path, word):
    def a(formula, unit="number"):
        return f"a(s: Shop, d: Day): {unit} = {formula}".replace("@", word)

    assert value(tmp_path, SHOP, a("@(s, d) + 1"), f"{word}(s: Shop, d: Day): number = 6") == 7
    assert value(tmp_path, SHOP, a("if @ and @ is yes then 2 else 3"), f"{word}: yes/no = yes") == 2
    assert value(tmp_path, SHOP, a("count of @ in Shop where @ is s or sold(@, d)")) == 3
    assert value(tmp_path, SHOP.replace("kg: {}", f"kg: {{}}\n  {word}: {{}}"), a("5 @ / 2 @")) == 2.5
    assert value(tmp_path, SHOP.replace("small, large", f"small, large, {word}"), a("@", "Size")) == word
    as_fact = SHOP.replace("weight: kg", f"weight: {{type: kg, fact: {word}}}")
    assert value(tmp_path, as_fact, a("@(s, d)", "kg")) == 4
    as_period = SHOP.replace("Month:", f"{word}:")
    assert value(tmp_path, as_period, a("length of @ of d / 24 h + (count of e in Day of @ of d)")) == 58
    assert value(tmp_path, as_period, a("least of @ of e for e in Day of Year of d", word)) == "2019-07"


def test_an_old_word_is_still_a_unit(tmp_path):
    assert value(tmp_path, SHOP.replace("kg: {}", "kg: {}\n  in: {}"), "a(s: Shop, d: Day): in = 5 in") == 5


def test_a_name_and_the_word_can_share_a_formula(tmp_path):
    formula = "let rank = median; rank + (median of rank for x in Shop)"
    assert worked(rules_for(tmp_path, "number", formula, own="median: number = 3")) == 6


def test_a_repealed_definition_is_not_replaced_by_the_function(tmp_path):
    formulas = {
        "1": "a(s: Shop, d: Day): number = round_up(s, d)",
        "2": "round_up(s: Shop, d: Day): number = 1",
    }
    repeal = amendment_yaml("X", {"2": None}, made="2019-01-01", commences="2019-06-01")
    assert "round_up is not in force" in refusal(wemrules.Rules(shop_rulebook(tmp_path, formulas, x=repeal)))


def test_a_stored_draft_keeps_its_own_unit(tmp_path):
    rules_for(tmp_path, "$", "0")
    draft = amendment_yaml("X", {"1": "a(s: Shop, d: Day): kg = 5 g"}) + "units:\n  g: {}\n"
    write_files(tmp_path, {"draft.yaml": draft})
    assert "its formula gives g" in refusal(wemrules.Rules(tmp_path, drafts=tmp_path / "draft.yaml"))


def test_the_list_of_keywords_is_that_of_the_grammar():
    spellings = (parser._spelling(terminal.name) for terminal in parser._parser().terminals)
    assert set(filter(str.isalpha, spellings)) == KEYWORDS
