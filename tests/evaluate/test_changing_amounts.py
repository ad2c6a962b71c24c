"""Random amendments insert, rename, repeal and expire an amount mid-window. A plain loop gives each value."""

import random
from fractions import Fraction
from statistics import mean, median
from types import SimpleNamespace
from typing import NamedTuple

import pytest
import wemrules
from support import SHOP, amendment_yaml, provisions_yaml, write_files
from wemrules.analysis.probe.encoding.bounds import Extent
from wemrules.analysis.probe.encoding.symbolic_facts import World
from wemrules.analysis.probe.encoding.terms import single
from wemrules.analysis.probe.encoding.translation import Translator
from wemrules.analysis.scope.resolve import resolve_scope
from wemrules.evaluate.tracing.tracer import Tracer

DAYS, FIRST_SHOWN, SHOPS = range(1, 32), 5, "AB"
WINDOW = "for k in Day of the 4 days up to d"
# Each takes the pairs of amount and weight of the days that count, earliest first.
SHAPES = {
    "sum of {} {}": lambda days: sum(x for x, _ in days),
    "average of {} {}": lambda days: mean(x for x, _ in days),
    "median of 2 * {} {}": lambda days: 2 * median(x for x, _ in days),
    "greatest of -{} {}": lambda days: max(-x for x, _ in days),
    "sum of least of ({}, 6 $) {}": lambda days: sum(min(x, 6) for x, _ in days),
    "sum of {} {} with the highest weight(s, k)": lambda days: max(days, key=lambda day: day[1])[0],
}


class Wording(NamedTuple):
    """Those with the same `lineage` are one amount, whatever they call it."""

    name: str
    lineage: int
    rate: int
    least: int  # it exists only for a weight above this, unless that is 0


def date(day):
    return f"2020-01-{day:02}"


class Case:
    def __init__(self, seed, form):
        draw = random.Random(seed)
        self.form, self.shape, self.is_capped = form, list(SHAPES)[seed % len(SHAPES)], draw.random() < 0.5
        self.weights = {(shop, day): draw.randint(1, 9) for shop in SHOPS for day in DAYS}
        self.base = held = last = Wording("x0", 0, 1, draw.choice([0, 3])) if draw.random() < 0.6 else None
        self.in_force, self.changes = dict.fromkeys(DAYS, held), []
        for day in range(draw.randint(2, 4), 29, 5):
            new, continues = Wording(f"x{day}", day, draw.randint(1, 3), draw.choice([0, 3])), ""
            kind = draw.choice(["rate", "rename", "repeal", "unrelated" if form == 2 else "rename"])
            if held and kind == "repeal":
                new = None
            elif last and (not held or kind == "rate"):
                new = new._replace(name=last.name, lineage=last.lineage)
            elif held and kind == "rename":
                new, continues = new._replace(lineage=held.lineage), held.name
            ends = day + draw.randint(1, 3) if held and draw.random() < 0.4 else None
            self.changes.append((day, ends, "replace" if held else "insert", new, continues))
            self.in_force.update(dict.fromkeys(range(day, ends or 32), new))
            if not ends:
                held, last = new, new or last

    def formulas(self, wording, *, with_let):
        if wording is None:
            return None
        call = f"{wording.name}(s, k)"
        term, said = "v" if with_let else call, f" where {call} exists" if self.form == 2 else ""
        head = "(s: Shop, d: Day): $" + (f" where weight(s, d) > {wording.least} kg" if wording.least else "")
        amount = f"weight(s, d) * {wording.rate} $/kg"
        if self.is_capped:
            earlier = f"sum of {call} for k in Day before d in the same Month{said}"
            amount = f"least of ({amount}, 150 $ - ({earlier}))"
        total = self.shape.format(f"(let v = {call}; {term})" if with_let else term, WINDOW + said)
        return f"{wording.name}{head} = {amount}\na{head} = {f'let w = {total}; w' if with_let else total}"

    def rules(self, folder, *, with_let=False):
        base = {"1": "other: $ = 1 $"}
        if self.base:
            base["2"] = self.formulas(self.base, with_let=with_let)
        files = {"rulebook/shop.yaml": SHOP, "rulebook/rules.yaml": "format: 1\n" + provisions_yaml(base)}
        for day, ends, action, new, continues in self.changes:
            formulas = {"2": self.formulas(new, with_let=with_let)}
            text = amendment_yaml(f"X{day}", formulas, made="2019-01-01", commences=date(day), action=action)
            text += f"    continues: {continues}\n" if continues and self.form == 2 else ""
            files[f"amendments/{day}.yaml"] = text + (f"expires: {date(ends)}\n" if ends else "")
        files = {name: text.replace("format: 1", f"format: {self.form}") for name, text in files.items()}
        return wemrules.Rules(write_files(folder, files))

    def facts(self):
        sales = [{"shop": s, "day": date(day), "weight": str(kg)} for (s, day), kg in self.weights.items()]
        return wemrules.Facts({"shops": [{"shop": shop} for shop in SHOPS], "sales": sales})

    def expected(self):
        values = {}
        for shop in SHOPS:
            paid = {}
            for day in DAYS:
                own, weight = self.in_force[day], self.weights[shop, day]
                if own is None or weight <= own.least:
                    continue
                same = [k for k in paid if self.in_force[k].lineage == own.lineage]
                paid[day] = Fraction(weight * own.rate)
                if self.is_capped:
                    paid[day] = min(paid[day], 150 - sum((paid[k] for k in same), Fraction(0)))
                window = [(paid[k], self.weights[shop, k]) for k in (*same, day) if k > day - 4]
                if day >= FIRST_SHOWN:
                    values[shop, date(day)] = SHAPES[self.shape](window)
        return values


class KnownWorld(World):
    """The solver's view of facts that are all known."""

    def __init__(self, case, schema):
        day = schema.calendar.period("Day")
        self.case, self.first, self.schema = case, day.read(date(1)), schema
        self.extent = Extent(len(SHOPS), day, self.first, day.start(self.first))
        self.optional_facts = SimpleNamespace(supplied=())

    def key(self, table, values, types):
        return values

    def read(self, table, column, key):
        shop, day = map(single, key)
        return Fraction(self.case.weights[SHOPS[shop], day - self.first + 1]), True


@pytest.mark.slow
@pytest.mark.parametrize("form", [1, 2])
@pytest.mark.parametrize("seed", range(6, 18))
def test_every_way_of_asking_gives_the_same_values(tmp_path, seed, form):
    case = Case(seed, form)
    rules, facts, expected = case.rules(tmp_path / "plain"), case.facts(), case.expected()

    def run(rules, **options):
        options = {"start": date(FIRST_SHOWN), "by": "shop,day"} | options
        return wemrules.run("a", facts, rules=rules, **options).to_dict()

    listed = {keys: value for keys, value in expected.items() if value}  # a result leaves out zeros
    assert run(rules) == listed
    assert run(case.rules(tmp_path / "named", with_let=True)) == listed
    for shop, day in random.Random(seed).sample(sorted(listed), 2):
        assert run(rules, start=day, end=day, only={"shop": shop}) == {(shop, day): expected[shop, day]}

    scope = resolve_scope("a", facts, rules)
    timeline, tracer = scope.context.timeline, Tracer(scope.context)
    solver = Translator(KnownWorld(case, timeline.schema), timeline, lambda: None)
    for (shop, day), value in expected.items():
        arguments = [SHOPS.index(shop), scope.period.read(day)]
        book = timeline.book_at(scope.period.start(arguments[1]))
        assert tracer.derive(book, book.definition("a"), arguments).value == value
        assert tuple(solver.outcome(book, "a", arguments)) == (value, True, True)
