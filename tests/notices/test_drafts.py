"""From a notice to a draft, its review, and the checks of a provision's text."""

import pytest
import wemrules
import yaml
from notice_files import write_markdown
from support import wemrules_command
from wemrules.analysis.amending.from_notice import draft_from_notice


def drafted(tmp_path, rules, *clauses):
    path = write_markdown(tmp_path / "n.md", *([[("", None, x) for x in clauses]] if clauses else []))
    return draft_from_notice(path, rules=rules)


def entries(draft):
    return yaml.load(draft.text, yaml.BaseLoader)["provisions"]


def paid(stall, rules, **days):
    return wemrules.run("payment", stall / "facts", rules=rules, **days)


def flags(result):
    return [each for each in result.warnings if each.startswith("not reviewed")]


def test_each_clause_gets_its_likely_action_its_new_words_and_its_present_formula(tmp_path, rules):
    found = entries(drafted(tmp_path, rules))
    assert {clause: each["action"] for clause, each in found.items()} == {
        "1.1.1": "reprint",
        "1.1.1(a)": "reprint",
        "1.1.1(b)": "replace",
        "1.1.1(b)(i)": "insert",
        "1.1.1(b)(ii)": "insert",
        "1.2.1": "replace",
        "1.3.1": "repeal",
        "1.4.1": "reprint",
        "1.5.1": "insert",
        "Market Day": "reword",
    }
    assert "is $3 for" in found["1.2.1"]["text"] and "is $2 for" in found["1.2.1"]["text_before"]
    assert found["1.2.1"]["formula"].strip() == "price(d: Day): $/kg = 2 $/kg"
    assert "formula" not in found["1.5.1"]
    assert all((each.get("reviewed") == "no") == (each["action"] != "reprint") for each in found.values())


def test_an_entry_is_flagged_in_check_and_in_runs_that_read_it_until_it_is_reviewed(tmp_path, stall, rules):
    draft = drafted(tmp_path, rules)
    pending = rules.with_drafts(draft)
    assert [each.kind for each in wemrules.check(rules=pending).failures] == ["not reviewed"] * 7
    (warning,) = flags(paid(stall, pending))
    assert "words of 1.1.1(b), 1.1.1(b)(i), 1.1.1(b)(ii), 1.2.1, but" in warning
    assert flags(paid(stall, pending, end="2020-02-29")) == []
    assert "not reviewed" in {each.kind for each in wemrules.preview(draft, rules=rules).findings}

    text = draft.text.replace("reviewed: no", "reviewed: yes").replace("= 2 $/kg", "= 3 $/kg")
    done = rules.with_drafts(wemrules.Draft(text))
    checked, result = wemrules.check(rules=done), paid(stall, done)
    assert (checked.findings, checked.remarks, flags(result)) == ((), (), [])
    assert result.total == 10 * 2 + 10 * 3


def test_the_command_writes_the_draft_and_takes_no_clauses(tmp_path, stall):
    arguments = "draft", "--notice", write_markdown(tmp_path / "n.md"), "--rulebook", stall
    assert wemrules_command(*arguments, "--out", tmp_path / "d.yaml").exit_code == 0
    assert "commences: 2020-03-01 14:30" in (tmp_path / "d.yaml").read_text()
    assert wemrules_command("check", "--draft", tmp_path / "d.yaml", "--rulebook", stall).exit_code == 1
    assert wemrules_command(*arguments, "1.2.1").exit_code == 2


def test_formulas_follow_their_words_to_new_numbers(tmp_path, rules):
    clauses = (
        "1.1.1. Pay:",
        "{+(a) a fee;+}",
        "[-(a)-]{+(b)+} the sale; and",
        "[-(b)-]{+(c)+} the {+net +}bonus.",
    )
    after = rules.with_drafts(drafted(tmp_path, rules, *clauses))
    names = {x.clause: x.formula.partition("(")[0] for x in wemrules.provisions("1.1.1", rules=after)}
    assert names == {"1.1.1": "payment", "1.1.1(a)": "", "1.1.1(b)": "sale", "1.1.1(c)": "extra"}
    assert {each.kind for each in wemrules.check(rules=after).failures} == {"not reviewed"}


def test_a_clause_is_not_repealed_while_a_part_of_it_stays(tmp_path, rules):
    found = entries(drafted(tmp_path, rules, "1.1.1. [-Pay:-]", "(a) the sale."))
    assert found["1.1.1"]["action"] == "replace"


def test_what_can_have_no_entry_is_named(tmp_path, rules):
    draft = drafted(tmp_path, rules, "[-7.7.7. Gone.-]", "1.2.1. The price {+now +}is", "iv. a stray part.")
    assert list(entries(draft)) == ["7.7.7", "1.2.1"] and "no entry" in draft.warnings[-1]
    assert entries(draft)["7.7.7"]["text_before"] == "Gone.\n" and "iv. a stray part" in draft.text


def remarks(rules, text, formula="2 $/kg", more=""):
    draft = f"""
        format: 1
        id: D
        provisions:
          1.2.1:
            action: replace
            text_before: The price is $2.
            text: "{text}"
            summary: Synthetic.
            evidence: legible
            formula: "price(d: Day): $/kg = {formula}"
            {more}
    """
    return [each.message for each in wemrules.check(rules=rules.with_drafts(wemrules.Draft(draft))).remarks]


def test_check_points_out_words_that_changed_alone_and_a_figure_in_one_only(rules):
    assert remarks(rules, "The price is $3.") == [
        "the text of 1.2.1 has 3, which its formula does not",
        "the formula of 1.2.1 has 2, which its text does not",
        "D changes the text of 1.2.1, but its formula is as it was",
    ]
    assert remarks(rules, "The fee is $2.", more="reviewed: yes") == []
    assert len(remarks(rules, "The price is $3.", more="reviewed: yes")) == 2


@pytest.mark.parametrize(
    ("text", "formula", "more"),
    [
        ("Under clauses 4.5 and 4.6.1(b), it is $1,250.50.", "1250.5 $/kg", ""),
        ("It is half of twelve dollars.", "0.5 * 12 $/kg", ""),
        ("It is 40 per cent of twenty-five dollars.", "0.4 * 25 $/kg", ""),
        ("It is $7, for:\\n2. one sale, but not less than zero.", "7 $/kg # not 9", ""),
        ("It is $8 a pair.", "4 $/kg", "assumes: 8 a pair is 4 each."),
    ],
)
def test_figures_that_agree_draw_no_remark(rules, text, formula, more):
    assert remarks(rules, text, formula, more) == []
