"""Balances, running caps and windows, against plain Python loops."""

import datetime as dt
import random
from fractions import Fraction
from statistics import median

import pytest
import wemrules
from hypothesis import given, settings
from hypothesis import strategies as st
from support import amendment_yaml, provisions_yaml, write_files
from wemrules.analysis.derivation.steps import flattened
from wemrules.analysis.scope import subjects
from wemrules.analysis.scope.resolve import resolve_scope
from wemrules.evaluate.columns import carries, column_calls
from wemrules.evaluate.tracing.tracer import Tracer

TANKS = """
format: 1
calendar:
  periods:
    Hour: {length: 60 minutes, key: hour}
    Day: {length: 1 day, key: day}
    Week: {length: 7 days, starts: Saturday, key: week}
    Month: {length: 1 month, key: month}
    Year: {length: 1 year, key: year}
units:
  $: {money: yes}
entities:
  Tank: {key: tank, listed_in: [flows.tank]}
tables:
  flows:
    keys: {tank: Tank, day: Day}
    row_exists: flowed
    columns: {flow: $}
"""
FIRST = dt.date(2022, 12, 1)
STORE = "a(s: Tank, d: Day): $ = greatest of (0, least of (40 $, a(s, previous d) + flow(s, d)))"


def day(n):
    return str(FIRST + dt.timedelta(n))


def flows(days, tanks="AB", seed=0):
    draw = random.Random(seed)
    return {tank: [Fraction(draw.randint(-90, 100), 10) for _ in range(days)] for tank in tanks}


def facts(series, opening=None):
    rows = [
        {"tank": tank, "day": day(n), "flow": "" if value is None else str(float(value))}
        for tank, values in series.items()
        for n, value in enumerate(values)
    ]
    given = [
        {"clause": "a", "subject": tank, "period": day(-n), "value": opening}
        for tank in series
        for n in range(1, 8)
    ]
    return {"flows": rows} | ({"supplied": given} if opening else {})


def rules(folder, *formulas, **amendments):
    text = "format: 1\n" + provisions_yaml({str(n): each for n, each in enumerate(formulas, 1)})
    files = {f"amendments/{name}.yaml": each for name, each in amendments.items()}
    return wemrules.Rules(write_files(folder, {"rulebook/t.yaml": TANKS, "rulebook/r.yaml": text} | files))


def carried(series, step, opening):
    values = {}
    for tank, each in series.items():
        level = opening
        for n, flow in enumerate(each):
            level = values[tank, day(n)] = step(level, flow, n)
    return values


def stored(level, flow, n):
    return max(0, min(40, level + flow))


def run(book, given, **options):
    return wemrules.run(
        "a", given, rules=book, by="tank,day", start=options.pop("start", day(0)), **options
    ).to_dict()


@pytest.fixture
def entries(monkeypatch):
    """How often the column evaluator enters a definition, which stands for its cost."""
    entered, enter = [], column_calls.Calls.enter
    monkeypatch.setattr(
        column_calls.Calls, "enter", lambda *given: entered.append(given[1].size) or enter(*given)
    )
    return entered


def test_a_balance_crosses_every_boundary_in_a_few_passes(tmp_path, entries):
    series = flows(800)
    assert run(rules(tmp_path, STORE), facts(series, "7")) == carried(series, stored, 7)
    assert len(entries) < 5


@pytest.mark.slow
def test_a_balance_is_the_same_a_period_at_a_time(tmp_path, monkeypatch):
    monkeypatch.setattr(carries, "SHORTEST", 10**9)
    series = flows(3000, "A")
    last = run(rules(tmp_path, STORE), facts(series, "7"), start=day(2999))
    assert last == {("A", day(2999)): carried(series, stored, 7)["A", day(2999)]}


def test_a_balance_with_no_opening_asks_for_just_that(tmp_path, entries):
    with pytest.raises(wemrules.WemrulesError, match=r"before the facts begin\s+A, B  2022-11-30\n"):
        run(rules(tmp_path, STORE), facts(flows(400)))
    assert len(entries) < 5


def test_a_fact_before_a_fresh_start_is_not_needed(tmp_path):
    formula = (
        "a(s: Tank, d: Day): $ = flow(s, d)"
        " + (if Year of d is Year of previous d then a(s, previous d) else 0)"
    )
    series = flows(90)
    series["A"][5] = None
    assert run(rules(tmp_path, formula), facts(series), start=day(89))["A", day(89)] == sum(series["A"][31:])


def test_a_balance_follows_each_period_s_own_rules(tmp_path):
    change = amendment_yaml("X", {"1": STORE.replace("40", "9")}, made="2020-01-01", commences=day(60))
    series, book = flows(150), rules(tmp_path, STORE, x=change)
    expected = carried(series, lambda level, flow, n: max(0, min(9 if n >= 60 else 40, level + flow)), 7)
    assert run(book, facts(series, "7")) == expected
    assert wemrules.ledger("a", facts(series, "7"), rules=book, start=day(0)).total == sum(expected.values())


def test_a_new_balance_needs_an_opening_value(tmp_path):
    change = amendment_yaml("X", {"2": STORE}, made="2020-01-01", commences=day(3), action="insert")
    with pytest.raises(wemrules.WemrulesError, match=rf"not in force in these periods.*\s+A, B  {day(2)}"):
        run(rules(tmp_path, "other: $ = 1 $", x=change), facts(flows(9)))


@pytest.mark.slow
def test_a_carry_that_never_starts_is_refused(tmp_path):
    book = rules(tmp_path, "a(t: Hour): $ = a(previous t) + 1 $")
    with pytest.raises(wemrules.WemrulesError, match="finds no start"):
        wemrules.run("a", {}, rules=book, start=day(0), end=day(0))


def test_a_carried_test_needs_a_start(tmp_path):
    book = rules(tmp_path, "a(s: Tank, d: Day): yes/no = a(s, previous d) or flow(s, d) > 9 $")
    with pytest.raises(wemrules.WemrulesError, match="say in the formula when a starts"):
        run(book, facts(flows(40)))


@pytest.mark.parametrize(
    "earlier",
    [
        "a(s, k) for k in Day before d in the same Month",
        "a(x, k) for k in Day before d in the same Month and x in Tank where x is s",
    ],
)
def test_a_running_cap_reads_each_period_a_few_times(tmp_path, earlier, entries):
    series, expected = flows(124), {}
    for tank, each in series.items():
        for n, flow in enumerate(each):
            paid = sum(v for (t, d), v in expected.items() if t == tank and d[:7] == day(n)[:7])
            expected[tank, day(n)] = min(abs(flow), 100 - paid)
    formula = f"a(s: Tank, d: Day): $ = least of (abs(flow(s, d)), 100 $ - (sum of {earlier}))"
    assert run(rules(tmp_path, formula), facts(series)) == expected
    assert sum(entries) <= 3 * len(expected)


def test_a_running_cap_goes_on_from_one_chunk_of_periods_to_the_next(tmp_path, monkeypatch):
    monkeypatch.setattr(subjects, "BATCH_ROWS", 2 * 24 * 50)
    earlier = "sum of a(s, k) for k in Day before d in the same Year"
    formula = f"a(s: Tank, d: Day): $ = least of (abs(flow(s, d)), 900 $ - ({earlier}))"
    series, expected = flows(500), {}
    for tank, each in series.items():
        left = 0
        for n, flow in enumerate(each[31:], 31):
            left = 900 if day(n).endswith("01-01") else left - expected[tank, day(n - 1)]
            expected[tank, day(n)] = min(abs(flow), left)
    assert run(rules(tmp_path, formula), facts(series), start=day(31)) == expected


def test_the_long_way_of_saying_previous_is_as_quick(tmp_path, entries):
    before = "(sum of a(s, k) for k in Day before d in the same Year where end of k is start of d)"
    series = flows(500)
    expected = carried(series, lambda level, flow, n: stored(level * (day(n)[5:] != "01-01"), flow, n), 7)
    assert run(rules(tmp_path, STORE.replace("a(s, previous d)", before)), facts(series, "7")) == expected
    assert len(entries) < 5


@pytest.mark.slow
@pytest.mark.parametrize("full", [False, True])
def test_explain_abridges_a_long_chain(tmp_path, full):
    series, only = flows(3000, "A"), {"tank": "A", "day": day(2999)}
    why = wemrules.explain("a", facts(series, "7"), rules=rules(tmp_path, STORE), only=only, full=full)
    steps = [step for _, step in flattened([why.derivation]) if step.name == "a"]
    assert why.value == carried(series, stored, 7)["A", day(2999)]
    assert (len(steps), steps[-1].marks) == (101 if full else 5, ["not opened"])


@pytest.mark.parametrize(
    ("word", "of"),
    [
        ("sum", sum),
        ("least", min),
        ("greatest", max),
        ("median", median),
        ("average", lambda x: sum(x) / len(x)),
    ],
)
@pytest.mark.parametrize(("edge", "shift"), [("up to", 1), ("before", 0)])
def test_a_window_of_days(tmp_path, word, of, edge, shift):
    series = flows(70)
    members = f"k in Day of the 2 weeks {edge} d where flow(s, k) > -3 $"
    formula = f"a(s: Tank, d: Day): $ = {word} of flow(s, k) for {members}"
    assert run(rules(tmp_path, formula), facts(series), start=day(14)) == {
        (tank, day(n)): of([flow for flow in each[n + shift - 14 : n + shift] if flow > -3])
        for tank, each in series.items()
        for n in range(14, 70)
    }


def test_a_window_before_the_facts_is_missing_or_warned_of(tmp_path):
    head = "a(s: Tank, d: Day): $ = sum of flow(s, k) for k in Day of the 7 days up to d"
    with pytest.raises(wemrules.WemrulesError, match="2022-11-25 to 2022-11-30"):
        run(rules(tmp_path / "all", head), facts(flows(40)))
    result = wemrules.run("a", facts(flows(40)), rules=rules(tmp_path / "some", head + " where flowed(s, k)"))
    assert any("the flows table for 2022-11-25 to 2022-11-30" in each for each in result.warnings)


PREVIOUS = st.sampled_from(
    [
        "a(s, previous d)",
        "b(s, previous d)",
        "(if date of d < 2022-12-03 then 0 else a(s, previous previous d))",
        "(sum of a(s, k) for k in Day before d in the same Week) / 7",
        "(sum of b(s, k) + flow(s, k) for k in Day before d in the same Month where flow(s, k) > 0) / 40",
        "(sum of a(s, k) for k in Day of the 5 days before d where date of k >= 2022-12-01) / 5",
        "(greatest of a(s, k) for k in Day of the 3 days before d where date of k >= 2022-11-30)",
        "(sum of a(x, previous d) for x in Tank) / 2",
    ]
)
SHAPES = st.sampled_from(
    [
        "least of ({} + flow(s, d), 30 $) - {} / 2",
        "if {} > 3 $ and flow(s, d) > 0 then flow(s, d) else round({} * 0.7, 0.01 $) + 1 $",
        "if weekday of d is Sunday or {} < 0 then 2 $ else abs(flow(s, d) - {})",
    ]
)


@pytest.mark.slow
@settings(max_examples=40, deadline=None, derandomize=True)
@given(SHAPES, PREVIOUS, PREVIOUS, st.integers(0, 9), st.integers(0, 39))
def test_the_evaluators_agree_on_any_carry(tmp_path_factory, shape, one, other, seed, start):
    formulas = (
        f"a(s: Tank, d: Day): $ = {shape.format(one, other)}\n"
        "b(s: Tank, d: Day): $ = if weekday of d is Monday then 0 else a(s, d) / 2"
    )
    book, given = rules(tmp_path_factory.mktemp("rules"), formulas), facts(flows(40, seed=seed), "7")
    context = (scope := resolve_scope("a", given, book)).context
    tracer, rulebook = Tracer(context), context.timeline.latest
    traced = {
        (tank, day(n)): tracer.derive(
            rulebook, rulebook.definition("a"), [m, scope.period.read(day(n))]
        ).value
        for m, tank in enumerate("AB")
        for n in range(start, 40)
    }
    assert run(book, given, start=day(start)) == traced
    assert wemrules.ledger("a", given, rules=book, start=day(start)).total == sum(traced.values())
