"""Writes the tables of docs/readings.md from the rule files: `python tests/readings_page.py`."""

import re
from pathlib import Path

import wemrules
from wemrules.analysis.certainty.listing import readings
from wemrules.language.calendar import as_date, instant_text
from wemrules.timeline.loading.register import register_of
from wemrules.timeline.model import clause_order
from wemrules.timeline.resolving.expectations import expectations_of
from wemrules.timeline.selection import timeline_of

PAGE = Path(__file__).resolve().parents[1] / "docs" / "readings.md"
GENERATED = re.compile(r"(<!-- from the rule files: (\w+) -->\n).*?(<!-- end -->)", re.DOTALL)


def markdown(headings, rows):
    lines = [headings, *([cell.replace("|", r"\|") for cell in row] for row in rows)]
    lines = ["| " + " | ".join(line) + " |" for line in lines]
    return "\n".join([lines[0], "|---" * len(headings) + "|", *lines[1:]]) + "\n"


def tables(rules):
    timeline = timeline_of(rules)
    register = register_of(timeline.library)
    versions = sorted((*timeline.library.base, *timeline.changes), key=lambda v: clause_order(v.clause))
    assumed = {}
    for v in (each for each in versions if each.assumes):
        assumed.setdefault((v.clause, v.evidence, v.assumes), []).append(v.amendment)
    held = {version.clause for version in versions}
    unencoded = {}
    for change in register.changes:
        link = f"[{change.amendment}]({change.source})" if change.source else change.amendment
        touched = unencoded.setdefault((link, instant_text(change.commences), change.title), {})
        if any(change.bears_on(clause) for clause in held if clause.count(".") != 1):
            touched[change.clause] = None
    return {
        "instruments": markdown(
            ["Instrument", "Made", "Commences", "Effect"],
            ([a.id, str(as_date(a.made)), instant_text(a.commences), a.title] for a in timeline.amendments),
        ),
        "rivals": markdown(
            ["Reading", "Provisions", "What it says", "Why the text may bear it"],
            ([f"`{r.reading}`", ", ".join(r.clauses), r.summary, r.reason] for r in readings(rules=rules)),
        ),
        "register": f"{register.note}\n\n"
        + markdown(
            ["Amendment", "Commenced", "Title", "What it touched that has an entry here"],
            ([*key, ", ".join(clauses)] for key, clauses in unencoded.items()),
        ),
        "expectations": markdown(
            ["A run warns when", "If it reads"],
            ([e.warning, ", ".join(f"`{name}`" for name in e.of)] for e in expectations_of(timeline)),
        ),
        "assumptions": markdown(
            ["Provision", "Version", "Evidence", "What is lost or unclear, and what we assume"],
            ([clause, ", ".join(ids), evidence, text] for (clause, evidence, text), ids in assumed.items()),
        ),
    }


def rewritten(text, rules=None):
    made = tables(rules or wemrules.Rules())
    assert sorted(name for _, name, _ in GENERATED.findall(text)) == sorted(made)
    return GENERATED.sub(lambda match: match[1] + made[match[2]] + match[3], text)


if __name__ == "__main__":
    PAGE.write_text(rewritten(PAGE.read_text(encoding="utf-8")), encoding="utf-8")
