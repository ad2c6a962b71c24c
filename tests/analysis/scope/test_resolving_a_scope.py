"""Which days and eras a question covers, on a rulebook small enough to work by hand."""

from datetime import date

import pytest
import wemrules
from support import SHOP, amendment_yaml, shop_rulebook, table, write_files
from wemrules.analysis.scope.arguments import Selection
from wemrules.analysis.scope.days_covered import DaysCovered, days_covered
from wemrules.analysis.scope.eras import touched_eras, versions_used
from wemrules.analysis.scope.model import overlap, periods_in, periods_text, whole_periods
from wemrules.analysis.scope.partial_coverage import opening_days, step_of, without_opening_days
from wemrules.analysis.scope.resolve import aligned, resolve_scope

DAY = 86_400
TABLES = """
  rents:
    keys: {month: Month}
    columns: {rent: $}
  tills:
    keys: {day: Day}
    columns: {takings: $}
  visits:
    keys: {hour: Hour}
    columns: {tips: $}
"""
FORMULAS = {
    "1": "taken(d: Day): $ = takings(d)",
    "2": "net(m: Month): $ = (sum of takings(d) for d in Day of m) - rent(m)",
    "3": "weighed(s: Shop, d: Day): kg = if sold(s, d) then weight(s, d) else 0 kg",
    "4": "due(s: Shop, m: Month): $ = rent(m) + (sum of bonus(s, d) for d in Day of m where sold(s, d))",
    "5": "allowed(s: Shop, d: Day): $ = limit(s, d)",
    "6": "flat: $ = 1 $",
    "7": "fee(m: Month): $ = 1 $",
    "8": "so_far(m: Month): $ = sum of fee(p) for p in Month before m in the same Year",
    "9": "paid(m: Month): $ = (sum of takings(d) for d in Day of m)"
    " - (sum of paid(p) for p in Month before m in the same Year)",
    "10": "gone(d: Day): $ = 1 $",
    "11": "deposit(s: Shop): $ as at opened(s, 2020-07-01) = 1 $",
    "12": "mixed(d: Day): $ = 1 $",
    "13": "daily_later: $ = 1 $",
    "14": "last_fee(m: Month): $ = fee(previous m)",
    "15": "balance(d: Day): $ = balance(previous d) + takings(d)",
    "16": "tipped(h: Hour): $ = tips(h)",
}
FROM_FEBRUARY = {
    "7": "fee(m: Month): $ = 2 $",
    "12": "mixed(d: Day): kg = 1 kg",
    "13": "daily_later(d: Day): $ = takings(d)",
}
SCHEMA = SHOP.replace("    Day:", "    Hour: {length: 1 hour, key: hour}\n    Day:") + TABLES.lstrip("\n")
SHOPS = table("shop,owner,limit A,ANN,1 B,BOB,2")
SALES = table("shop,day,weight A,2020-03-10,1 A,2020-03-11,1")


def at(day):
    return (date.fromisoformat(day) - date(1970, 1, 1)).days * DAY


def days(first, stop):
    return at(first), at(stop)


def tills(first, stop):
    ordinals = range(date.fromisoformat(first).toordinal(), date.fromisoformat(stop).toordinal())
    return [{"day": str(date.fromordinal(each)), "takings": "1"} for each in ordinals]


def rents(first, last):
    return [{"month": f"2020-{month:02}", "rent": "1"} for month in range(first, last + 1)]


def supplied(amount, *months):
    return [{"clause": amount, "subject": "", "period": month, "value": "1"} for month in months]


MARCH = tills("2020-03-01", "2020-04-01")


@pytest.fixture(scope="module")
def rules(tmp_path_factory):
    """Era 1 starts on 1 February 2020, and era 2 on 15 March."""
    folder = shop_rulebook(
        tmp_path_factory.mktemp("shop"),
        FORMULAS,
        x=amendment_yaml("X", FROM_FEBRUARY, made="2019-01-01", commences="2020-02-01"),
        y=amendment_yaml("Y", {"10": None}, made="2019-01-01", commences="2020-03-15"),
    )
    return wemrules.Rules(write_files(folder, {"rulebook/shop.yaml": SCHEMA}))


@pytest.fixture
def resolve(rules):
    def scope(amount, start=None, end=None, only=None, fitted=True, **facts):
        selection = Selection(start=start, end=end, only=only)
        return resolve_scope(amount, {"shops": SHOPS, **facts}, rules, selection, fitted=fitted)

    return scope


def period(scope, name):
    return scope.context.schema.calendar.period(name)


def covered(*scopes, by=None):
    return days_covered([(each, by and period(each, by)) for each in scopes])


def test_windows_overlap_only_if_they_share_an_instant():
    assert overlap((1, 5), (4, 9)) == overlap((4, 9), (1, 5)) == (4, 5)
    assert overlap((1, 5), (5, 9)) is overlap((1, 5), (7, 9)) is None


def test_the_periods_of_a_window_include_its_first_instant_and_not_its_stop(resolve):
    day = period(resolve("flat"), "Day")
    assert periods_in(day, (3 * DAY, 6 * DAY)) == range(3, 6)
    assert periods_in(day, (3 * DAY - 1, 6 * DAY + 1)) == range(2, 7)
    assert not periods_in(day, (5, 5)) and not periods_in(day, (6, 5))
    assert periods_in(day, (0, 9 * DAY), (3 * DAY, 6 * DAY)) == range(3, 6)
    assert periods_in(day, (0, 9 * DAY), (3 * DAY + 1, 6 * DAY + 1)) == range(4, 7)
    assert whole_periods(day, (3 * DAY, 6 * DAY)) == (3 * DAY, 6 * DAY)
    assert whole_periods(day, (3 * DAY - 1, 5 * DAY + 1)) == (2 * DAY, 6 * DAY)
    assert periods_text(day, (0, DAY)) == "1970-01-01"
    assert periods_text(day, (DAY - 1, DAY + 1)) == "1970-01-01 to 1970-01-02"


def test_a_scope_describes_its_amount(resolve):
    weighed, flat = resolve("weighed", sales=SALES), resolve("flat")
    assert (weighed.own_keys, weighed.unit, weighed.is_timeless) == (["shop", "day"], "kg", False)
    assert (flat.own_keys, flat.places, flat.is_timeless, flat.eras) == ([], 2, True, [2])
    assert not flat.periods() and weighed.places > 2
    assert covered(flat) == DaysCovered(
        reason="No days were asked for, and the amount has no period of its own."
    )


@pytest.mark.parametrize(
    ("start", "end", "only", "window", "is_asked"),
    [
        (None, None, None, ("2020-03-01", "2020-04-01"), (False, False)),
        ("2020-03-31", None, None, ("2020-03-31", "2020-04-01"), (True, False)),
        (None, "2020-03-01", None, ("2020-03-01", "2020-03-02"), (False, True)),
        ("2020-02-20", None, {"month": "2020-03"}, ("2020-03-01", "2020-04-01"), (True, True)),
        ("2020-03-05", "2020-03-06", {"month": "2020-03"}, ("2020-03-05", "2020-03-07"), (True, True)),
        (None, None, {"month": "2020-03", "day": "2020-03-09"}, ("2020-03-09", "2020-03-10"), (True, True)),
    ],
)
def test_an_end_that_is_not_asked_for_is_that_of_the_facts(resolve, start, end, only, window, is_asked):
    scope = resolve("taken", start, end, only, tills=MARCH)
    assert (scope.window, scope.is_asked, scope.is_trimmed) == (days(*window), is_asked, (False, False))


@pytest.mark.parametrize(
    ("asked", "message"),
    [
        ({"start": "2020-04-01"}, "outside the facts, which run from 2020-03-01 to 2020-03-31"),
        ({"end": "2020-02-01"}, "outside the facts"),
        ({"start": "2020-04-01", "only": {"month": "2020-03"}}, "the month 2020-03 lies outside"),
        ({"start": "2020-05-01", "only": {"month": "2020-03"}}, "the month 2020-03 lies outside"),
        ({"only": {"month": ["2020-03", "2020-04"]}}, "narrowed to one period"),
        ({"only": {"month": ["2020-04", "2020-03"]}}, "narrowed to one period"),
        ({"only": {"month": "soon"}}, "as in '2011-10'"),
        ({"only": {"day": "soon"}}, "as in '2011-10-15'"),
        ({"only": {"day": "2020-03"}}, "as in '2020-03-01'"),
        ({"only": {"shop": "C"}}, "the facts have no shop 'C'"),
        ({"only": {"street": "A"}}, "cannot narrow a run by 'street'"),
        ({"start": "1900-01-01"}, "a run may span at most"),
    ],
)
def test_a_selection_that_means_nothing_is_refused(resolve, asked, message):
    with pytest.raises(wemrules.WemrulesError, match=message):
        resolve("taken", tills=MARCH, **asked)


def test_a_table_with_no_rows_gives_no_periods_and_an_absent_one_is_refused(resolve, rules, tmp_path):
    scope = resolve_scope("taken", write_files(tmp_path, {"tills.csv": "day,takings\n"}), rules)
    assert (scope.window, scope.eras) == ((0, 0), [])
    assert covered(scope) == DaysCovered(reason="The facts have no rows for any period.")
    with pytest.raises(wemrules.WemrulesError, match="add the tables that it reads: tills"):
        resolve("taken")


def test_a_period_belongs_to_the_era_in_which_it_starts(resolve):
    assert resolve("fee", "2020-01-31", "2020-03-31").eras == [0, 1]
    assert resolve("fee", "2020-03-20", "2020-04-01").eras == [1, 2]
    assert resolve("fee", "2020-01-31", "2020-02-01").version.amendment == "X"
    gone = resolve("gone", "2020-03-14", "2020-03-15")
    assert (touched_eras(gone), gone.eras) == ([1, 2], [1])
    with pytest.raises(wemrules.WemrulesError, match="repealed by Y"):
        resolve("gone", "2020-03-15", "2020-03-15")


def test_the_wording_used_includes_what_is_looked_back_at_within_the_facts(resolve):
    def wordings(amount, month, facts_from):
        scope = resolve(amount, only={"month": month}, rents=rents(facts_from, 3))
        return sorted(each.amendment == "X" for each in versions_used(scope) if each.clause == "7")

    assert wordings("fee", "2020-01", 1) == [False]
    assert wordings("fee", "2020-02", 1) == [True]
    assert wordings("so_far", "2020-03", 1) == [False, True]
    assert wordings("so_far", "2020-03", 2) == [True]
    # The period just before the facts may be looked back at, but none before that.
    assert wordings("last_fee", "2020-03", 2) == [False, True]
    assert wordings("last_fee", "2020-03", 3) == [True]


def test_the_span_is_that_of_the_tables_read_and_begins_with_the_finest(resolve):
    span = resolve("net", tills=MARCH, rents=rents(1, 6), sales=SALES, fitted=False).span
    assert (span.first, span.stop, span.begins) == (*days("2020-01-01", "2020-07-01"), at("2020-03-01"))
    assert {each.table: each.is_continuous for each in span.tables} == {"tills": True, "rents": True}
    assert "rents" in span.first_source and "rents" in span.last_source and not span.is_inferred
    level = resolve("net", tills=MARCH, rents=rents(3, 3)).span
    assert "tills" in level.first_source and "tills" in level.last_source


def test_a_table_of_events_or_one_with_a_gap_is_not_continuous(resolve):
    assert not resolve("weighed", sales=SALES).span.tables[0].is_continuous
    assert not resolve("taken", tills=MARCH[:3] + MARCH[4:]).span.tables[0].is_continuous
    assert resolve("taken", tills=MARCH[:1]).span.tables[0].is_continuous


def test_an_inferred_span_reaches_the_last_change_in_standing_data(resolve):
    shops = table("shop,from,owner,limit A,2020-01-01,ANN,1 A,2020-05-10,ANN,2")
    scope = resolve("allowed", shops=shops, tills=MARCH, rents=rents(1, 9))
    assert scope.window == days("2020-03-01", "2020-05-11")
    assert "any table, since the amount reads none with periods" in covered(scope).reason


def test_days_that_cannot_be_worked_out_are_left_out_unless_they_are_asked_for(resolve):
    facts = {"tills": MARCH, "rents": rents(1, 6)}
    scope = resolve("net", **facts)
    assert (scope.window, scope.eras) == (days("2020-03-01", "2020-04-01"), [1])
    before, after = scope.left_out
    assert (before[0], after[0]) == (days("2020-01-01", "2020-03-01"), days("2020-04-01", "2020-07-01"))
    assert "tills.takings" in before[1] and "tills.takings" in after[1]
    assert covered(scope).reason == (
        "It starts with the first day that the facts are enough to work out. "
        "It ends with the last day that the facts are enough to work out."
    )
    early, late = resolve("net", start="2020-02-01", **facts), resolve("net", end="2020-05-31", **facts)
    assert (early.window, early.is_trimmed) == (days("2020-02-01", "2020-04-01"), (False, True))
    assert (late.window, late.is_trimmed) == (days("2020-03-01", "2020-06-01"), (True, False))
    assert resolve("net", start="2020-05-01", **facts).window == days("2020-05-01", "2020-07-01")


def test_months_with_no_events_are_covered_and_noted(resolve):
    scope = resolve("due", sales=SALES, rents=rents(1, 9))
    assert (scope.window, scope.left_out) == (days("2020-01-01", "2020-10-01"), [])
    assert [(window, span.table) for window, span in scope.eventless] == [
        (days("2020-01-01", "2020-03-01"), "sales"),
        (days("2020-04-01", "2020-10-01"), "sales"),
    ]
    assert step_of(scope).months == step_of(resolve("taken", tills=MARCH)).months == 1


def test_the_trial_stops_at_the_first_month_that_fails_on_each_side(resolve):
    sales = table("shop,day,weight A,2020-06-10,1")
    scope = resolve("due", sales=sales, rents=rents(1, 1) + rents(4, 10) + rents(12, 12))
    assert scope.window == days("2020-04-01", "2020-11-01")


def test_supplied_values_extend_the_days_and_may_only_open_a_balance(resolve):
    scope = resolve("paid", tills=MARCH, supplied=supplied("paid", "2020-01", "2020-02", "2020-04"))
    assert scope.window == days("2020-01-01", "2020-05-01")
    assert covered(scope).supplied_only == ("2020-01-01 to 2020-02-29", "2020-04-01 to 2020-04-30")
    assert opening_days(scope) == days("2020-01-01", "2020-03-01")
    assert without_opening_days(scope, at("2020-02-29")) is scope
    later = without_opening_days(scope, at("2020-03-01"))
    assert (later.window, later.is_trimmed) == (days("2020-03-01", "2020-05-01"), (True, False))
    assert later.supplied_only == [days("2020-04-01", "2020-05-01")]
    assert opening_days(resolve("paid", tills=MARCH, supplied=supplied("paid", "2020-04"))) is None


def test_an_absent_table_is_missed_if_other_facts_go_beyond_the_supplied_values(resolve):
    def lacking(first, last):
        return resolve("paid", rents=rents(first, last), supplied=supplied("paid", "2020-03")).span.lacking

    assert lacking(2, 3) == lacking(3, 4) == ["tills"]
    assert lacking(3, 3) == []


def test_the_sides_of_a_comparison_cover_the_days_of_both(resolve):
    one, other = resolve("taken", tills=MARCH[2:5]), resolve("taken", tills=MARCH[4:9])
    assert str(covered(one, other)) == "2020-03-03 to 2020-03-09"
    assert covered(one, other).reason.endswith("Each amount covers the days of the tables that it reads.")
    assert covered(one, one).reason.endswith("which has the latest row.")
    for side in aligned([one, other]):
        assert (side.window, side.context.facts_begin) == (days("2020-03-03", "2020-03-10"), at("2020-03-03"))
    for unlike in (resolve("weighed", sales=SALES), resolve("flat")):
        with pytest.raises(wemrules.WemrulesError, match="cannot be compared"):
            aligned([one, unlike])


def test_the_days_covered_name_part_periods_and_days_beyond_the_facts(resolve):
    scope = resolve("weighed", "2020-02-20", "2020-04-30", sales=SALES)
    assert covered(scope, by="Month") == DaysCovered(
        first="2020-02-20",
        last="2020-04-30",
        reason="These are the days that were asked for.",
        parts=("2020-02",),
        beyond=("2020-02-20 to 2020-03-09", "2020-03-12 to 2020-04-30"),
    )
    assert str(covered(resolve("flat", start="2020-03-01"), by="Month")) == "from 2020-03-01"
    assert str(covered(resolve("flat", end="2020-03-01"))) == "up to 2020-03-01"
    assert covered(resolve("flat"), by="Month").parts == ()
    assert str(covered(resolve("fee", "2020-02-10", "2020-02-11"))) == "2020-02-01 to 2020-02-29"


def test_an_amount_as_at_a_moment_touches_every_era_of_its_days(resolve):
    assert resolve("deposit", end="2020-01-31").eras == [0]
    assert resolve("deposit", "2020-01-31", "2020-03-14").eras == [0, 1]
    assert resolve("deposit", start="2020-02-01").eras == [1, 2]


def test_an_amount_that_changes_shape_is_worked_on_one_side_of_the_change(resolve):
    with pytest.raises(wemrules.WemrulesError, match="different parameters or units"):
        resolve("mixed", "2020-01-31", "2020-02-01")
    scope = resolve("daily_later", tills=MARCH, fitted=False)
    assert (scope.window, scope.is_trimmed) == (days("2020-03-01", "2020-04-01"), (False, False))


def test_the_longest_run_is_thirty_leap_years(resolve):
    # 30 years from 1990 hold 7 leap days, so 30 times 366 days is 23 days more.
    assert len(resolve("fee", "1990-01-01", "2020-01-23").periods()) == 30 * 12 + 1
    with pytest.raises(wemrules.WemrulesError, match="at most 30 years"):
        resolve("fee", "1990-01-01", "2020-01-24")


def test_an_opening_balance_is_no_part_of_the_span_but_a_later_value_is(resolve):
    given = supplied("balance", "2020-02-29", "2020-04-05")
    scope = resolve("balance", tills=MARCH, supplied=given, fitted=False)
    assert scope.window == days("2020-03-01", "2020-04-06")


@pytest.mark.parametrize(("hours", "expected"), [(23, False), (24, True)])
def test_it_takes_a_whole_day_of_rows_to_be_continuous(resolve, hours, expected):
    visits = [{"hour": f"2020-03-01 {hour:02}:00", "tips": "1"} for hour in range(hours)]
    assert resolve("tipped", visits=visits).span.tables[0].is_continuous is expected


def test_a_change_on_the_last_day_of_the_facts_is_not_what_ends_the_span(resolve):
    shops = table("shop,from,owner,limit A,2020-01-01,ANN,1 A,2020-03-31,ANN,2")
    assert "tills" in resolve("allowed", shops=shops, tills=MARCH).span.last_source


@pytest.mark.parametrize(("first", "last"), [(2, 8), (4, 7), (5, 10), (6, 6)])
def test_a_comparison_is_trimmed_to_what_both_sides_can_work(resolve, first, last):
    sales = table("shop,day,weight A,2020-06-10,1")
    sides = [resolve("due", sales=sales, rents=r, fitted=False) for r in (rents(first, last), rents(1, 12))]
    for side in aligned(sides):
        assert side.window == days(f"2020-{first:02}-01", f"2020-{last + 1:02}-01")


def test_days_before_1970_are_like_any_others(resolve):
    found = covered(resolve("fee", "1969-01-01", "1969-01-31"))
    assert found == DaysCovered(
        first="1969-01-01", last="1969-01-31", reason="These are the days that were asked for."
    )
