"""What the solver adds to `check` and `preview`."""

import json

import pytest
import wemrules
from support import amendment_yaml, csv_rows, shop_rulebook, wemrules_command, write_files

pytest.importorskip("z3")
PAY = "pay(s: Shop, d: Day): $ where sold(s, d) = "
HAZARDOUS = (
    "if weight(s, d) > 5 kg then (if weight(s, d) < 2 kg then 1 $ else 2 $) else 3 $ * 1 kg / weight(s, d)"
)


@pytest.mark.slow
def test_check_warns_of_hazards_without_failing(tmp_path):
    book = shop_rulebook(tmp_path, {"1": PAY + HAZARDOUS})
    assert wemrules_command("check", "--rulebook", book).exit_code == 0
    rows = csv_rows("check", "--rulebook", book)
    assert [(row["finding"], row["status"]) for row in rows] == [
        ("unreachable branch", "warning"),
        ("division by zero", "warning"),
    ]
    assert csv_rows("check", "--rulebook", book, "--no-solver") == []


def test_check_says_when_there_is_no_solver(tmp_path, monkeypatch):
    monkeypatch.setattr("wemrules.analysis.probe.find_spec", lambda name: None)
    done = wemrules_command("check", "--rulebook", shop_rulebook(tmp_path, {"1": PAY + HAZARDOUS}))
    assert done.exit_code == 0 and "were not probed" in done.stdout


@pytest.mark.slow
def test_preview_without_facts_shows_a_gain_and_a_loss(tmp_path):
    book = shop_rulebook(tmp_path / "book", {"1": PAY + "weight(s, d) * rate(s, d)"})
    draft = write_files(tmp_path, {"flat.yaml": amendment_yaml("FLAT", {"1": PAY + "10 $"})}) / "flat.yaml"
    shown = wemrules_command("preview", draft, "--rulebook", book).stdout
    assert "It rises for" in shown and "It falls for" in shown
    document = json.loads(wemrules_command("preview", draft, "--rulebook", book, "--format", "json").stdout)
    assert [probe["answer"] for probe in document["probes"]] == ["can"]
    assert wemrules.preview(draft, rules=wemrules.Rules(book)).probes is None


def test_preview_names_what_it_had_no_time_to_probe(tmp_path, monkeypatch):
    monkeypatch.setattr("wemrules.analysis.probe.questions.versions._PREVIEW_SECONDS", 0)
    book = shop_rulebook(tmp_path / "book", {"1": PAY + "weight(s, d) * rate(s, d)"})
    draft = write_files(tmp_path, {"flat.yaml": amendment_yaml("FLAT", {"1": PAY + "10 $"})}) / "flat.yaml"
    shown = wemrules_command("preview", draft, "--rulebook", book).stdout
    assert "Not probed, for want of time: pay." in shown and "wemrules probe pay --draft FILE" in shown
    assert "no amount can change" not in shown


def test_a_spent_allowance_stops_the_search(monkeypatch):
    monkeypatch.setattr("wemrules.analysis.probe.search.solving.Allowance.left", 0)
    from wemrules.analysis.probe.search.solving import OutOfTime, Timer

    with pytest.raises(OutOfTime, match="`probe` tries for longer"):
        Timer(10).tick()


def test_preview_prints_its_answer_before_it_asks_the_solver(tmp_path, monkeypatch):
    def interrupted(*_):
        raise KeyboardInterrupt

    monkeypatch.setattr("wemrules.analysis.probe.questions.versions.amendment_scenarios", interrupted)
    book = shop_rulebook(tmp_path / "book", {"1": PAY + "weight(s, d) * rate(s, d)"})
    draft = write_files(tmp_path, {"flat.yaml": amendment_yaml("FLAT", {"1": PAY + "10 $"})}) / "flat.yaml"
    done = wemrules_command("preview", draft, "--rulebook", book)
    assert done.exit_code != 0 and "FLAT replaces 1." in done.stdout


@pytest.mark.slow
@pytest.mark.parametrize("answers", range(5))
def test_a_solver_that_gives_up_calls_no_branch_unreachable_and_says_so(tmp_path, monkeypatch, answers):
    """The first use of `fee` cannot reach its `then`, but the second can, at 1 kg."""
    from wemrules.analysis.probe.search.search import Search
    from wemrules.analysis.probe.search.solving import OutOfTime

    left, disproves = iter(range(answers)), Search.disproves

    def hurried(search, test):
        if next(left, None) is None:
            raise OutOfTime("there was no answer")
        return disproves(search, test)

    monkeypatch.setattr(Search, "disproves", hurried)
    body = "let fee = if weight(s, d) < 2 kg then 1 $ else 2 $; if weight(s, d) > 5 kg then fee else 2 * fee"
    done = wemrules_command("check", "--rulebook", shop_rulebook(tmp_path, {"1": PAY + body}))
    assert "unreachable" not in done.stdout and "gave up on the branches or divisions of pay" in done.stdout
