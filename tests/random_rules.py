"""Hypothesis strategies for well-typed formulas over the shop rulebook, and facts to run them on."""

from functools import cache

from hypothesis import strategies as st

DAYS = ["2020-01-30", "2020-01-31", "2020-02-01"]
HELPERS = {
    "8": "takings(s: Shop, d: Day): $ = if sold(s, d) then weight(s, d) * rate(s, d) else 0",
    "9": """
        capped(s: Shop, m: Month): $ = least of (
          sum of takings(s, d) for d in Day of m,
          limit(s, m) - (sum of capped(s, k) for k in Month before m in the same Year where is_open(s, k)))
    """,
    "10": """
        eased(x: $, s: Shop, d: Day): $ =
          if size(s, d) is small then x else x - (sum of x / 8 for k in Shop where sold(k, d))
    """,
}


def _format(template, *parts):
    return st.builds(template.format, *parts)


@cache
def money(depth, shop="s"):
    leaves = st.sampled_from(
        ["0", "7 $", "0.125 $", "9000000000000000000 $", "takings(@, d)", "limit(@, d)", "bonus(@, d)"]
    ).map(lambda text: text.replace("@", shop))
    if not depth:
        return leaves
    inner, test, other = money(depth - 1, shop), condition(depth - 1, shop), f"x{depth}"
    member, member_test = money(depth - 1, other), condition(depth - 1, other)
    end, limit = st.sampled_from(["highest", "lowest"]), st.sampled_from(["7 $", f"limit({shop}, d)"])
    among = st.one_of(st.just("yes"), member_test, st.just(f"owner({other}, d) is owner({shop}, d)"))
    first_few = st.one_of(st.just(""), _format("with the {} {} {}", st.sampled_from(["", "2"]), end, member))
    return st.one_of(
        leaves,
        _format("({} {} {})", inner, st.sampled_from("+-"), inner),
        _format("({} {} {})", inner, st.sampled_from("*/"), ratio(depth - 1, shop)),
        _format("{}({})", st.sampled_from(["-", "abs"]), inner),
        _format(
            "{}({}, 0.05 $)", st.sampled_from(["round", "round_half_even", "round_down", "round_up"]), inner
        ),
        _format(
            f"(let v{depth} = {{}}; v{depth} - (if {{}} then v{depth} / 4 else {{}}))", inner, test, inner
        ),
        _format(f"eased({{}}, {shop}, d)", inner),
        _format("(table by {} | below 0: {} | from 0: {} | above 7 $: 1 $)", inner, inner, inner),
        _format(f"(table by size({shop}, d), ({{}}) | small, any: {{}} | large, yes: 2 $)", test, inner),
        _format("(tiers of abs({}) | up to 1 $: 0.5 | up to {}: 3 | otherwise: 10%)", inner, limit),
        _format(
            f"(1 $ * (rank of {shop} by {{}} ({{}}) for {other} in Shop where {{}}))", end, member, among
        ),
        _format(
            f"(share of {shop} when filling {{}} from abs({{}}) by {{}} {{}} for {other} in Shop where {{}})",
            *(inner, member, end, member, among),
        ),
        _format("{} of ({}, {})", st.sampled_from(["least", "greatest"]), inner, inner),
        _format("(if {} then {} else {})", test, inner, inner),
        *(
            _format(
                f"({{}} of {{}} for {other} in Shop where {{}} {{}})",
                st.sampled_from(words),
                member,
                among,
                first_few,
            )
            for words in (["sum", "sum", "least", "greatest"], ["median"], ["average"])
        ),
    )


@cache
def ratio(depth, shop):
    leaves = st.sampled_from(["3", "0.7", f"factor({shop}, d)", f"(rate({shop}, d) / 1 $/kg)"])
    return st.one_of(leaves, _format("({} / 11 $)", money(depth - 1, shop))) if depth else leaves


@cache
def condition(depth, shop):
    leaves = st.sampled_from(
        [
            "yes",
            "sold(@, d)",
            "is_open(@, d)",
            "size(@, d) is small",
            "limit(@, d) is given",
            "date of d < 2020-02-01",
            "weekday of d is one of (Friday, Saturday)",
            "month of previous d is January",
        ]
    ).map(lambda text: text.replace("@", shop))
    if not depth:
        return leaves
    inner, amount, other = condition(depth - 1, shop), money(depth - 1, shop), f"y{depth}"
    return st.one_of(
        leaves,
        _format("{} {} {}", amount, st.sampled_from(["<", "<=", ">", ">=", "is", "is not"]), amount),
        _format("({} {} {})", inner, st.sampled_from(["and", "or"]), inner),
        _format("(not {})", inner),
        _format(f"(any {other} in Shop where {{}})", condition(depth - 1, other)),
    )


@st.composite
def facts(draw):
    number = st.sampled_from(["0", "1", "-2.5", "0.333", "17", "123456789012.345678", "-9223372036854775807"])
    gaps = st.one_of(number, st.just("")) if draw(st.integers(0, 3)) == 0 else number
    shops = [
        {"shop": shop, "from": start, "owner": draw(st.sampled_from(["ANN", "BOB"]))}
        | {"size": draw(st.sampled_from(["small", "large"])), "rate": draw(gaps), "limit": draw(gaps)}
        for shop in "ABC"
        for start in draw(st.sampled_from([["2020-01-01"], ["2020-01-01", DAYS[1]]]))
    ]
    optional = st.one_of(number, st.just(""))
    sales = [
        {"shop": shop, "day": day, "weight": draw(gaps), "bonus": draw(optional), "factor": draw(optional)}
        for shop in "ABC"
        for day in DAYS
        if (shop, day) in (("A", DAYS[0]), ("A", DAYS[2])) or draw(st.integers(0, 5))
    ]
    return {"shops": shops, "sales": sales}


# The forms below need these units, and the facts of the days before the run.
SCALED_UNITS = "format: 1\nunits:\n  g: {means: 0.001 kg}\n  c: {means: 0.01 $}\n"
IN_PLACE_OF_FACTS = [
    "limit(s: Shop, d: Day): $ = 250 c",
    "factor(s: Shop, d: Day): number = least of (supplied, 2)",
    "weight(s: Shop, d: Day): kg = if sold(s, d) then 1500 g else 0",
]


def beyond_one_day():
    """Money in scaled units, from earlier days and windows, or from facts that a formula may displace."""
    term = st.sampled_from(
        [
            "weight(s, @) * 0.3 c/g",
            "(weight(s, @) - 500 g) * rate(s, @)",
            "round_up(bonus(s, @), 5 c) * factor(s, @)",
            "(if limit(s, @) is given then limit(s, @) else 30 c)",
            "(tiers of abs(weight(s, @)) | up to 500 g: 1 c/g | above 500 g: 2 $/kg)",
        ]
    )
    window = _format(
        "({} of {} for k in Day of the 2 days {} d {})",
        st.sampled_from(["sum", "average", "median", "least", "greatest"]),
        term.map(lambda text: text.replace("@", "k")),
        st.sampled_from(["up to", "before"]),
        st.sampled_from(["", "where sold(s, k)", "with the highest factor(s, k)"]),
    )
    one_day = st.builds(str.replace, term, st.just("@"), st.sampled_from(["d", "previous d"]))
    return _format("{} + {} - {}", one_day, window, money(1))
