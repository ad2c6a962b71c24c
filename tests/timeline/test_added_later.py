"""A draft that was stored before the rulebook gained a clause or a name still opens, and means the same."""

import hashlib

import pytest
from wemrules import Draft, Rules, check, run, run_examples
from wemrules.timeline.resolving.added_later import SUFFIX, added_later
from wemrules.timeline.resolving.expectations import expectations_of
from wemrules.timeline.resolving.row_expectations import expectations_of_rows

RULES = Rules()
LIBRARY = RULES._timeline.library
ADDED = added_later(LIBRARY)
FACTS = {"months": [{"trading_month": "2012-01"}], "participants": [{"participant": "A"}]}


def draft(provisions, rest=""):
    return Draft(f"format: 1\nid: OLD\ncommences: 2012-01-01\n{rest}\nprovisions:\n{provisions}")


def inserting(clause, formula):
    return f"  {clause}:\n    {{action: insert, summary: A fee., evidence: legible, formula: '{formula}'}}\n"


def total(amount, rules, facts=FACTS):
    return run(amount, facts, rules=rules, start="2012-01-01", end="2012-01-31").total


def problems(rules):
    timeline = rules._timeline
    return [problem for era in timeline.eras for problem in timeline.book(era).problems()]


@pytest.mark.parametrize("clause", sorted(ADDED["provisions"]))
def test_inserting_a_provision_that_is_now_there_replaces_it_with_a_warning(clause):
    rules = RULES.with_drafts(draft(inserting(clause, "old_fee(m: Month): $ = 7 $")))
    assert total(clause, rules) == 7
    (caution,) = rules._timeline.library.cautions
    assert caution.message == f"the rulebook now has {clause}, so OLD replaces it"


def test_inserting_a_provision_that_was_always_there_is_still_refused():
    rules = RULES.with_drafts(draft(inserting("4.25.4(b)", "old_fee(m: Month): $ = 7 $")))
    with pytest.raises(Exception, match="it is already there"):
        total("old_fee", rules)


@pytest.mark.slow
def test_a_draft_keeps_each_name_for_a_formula_of_its_own():
    names = sorted(ADDED["names"])
    provisions = (inserting(f"99.1.{n}", f"{name}(m: Month): $ = {n} $") for n, name in enumerate(names))
    rules = Rules(drafts=draft("".join(provisions)), readings="contract-paid-by-the-day")
    assert not problems(rules)
    assert [total(name, rules) for name in names] == list(range(len(names)))
    assert rules._timeline.latest.name_of("4.25.2") == "test_is_long_enough" + SUFFIX
    assert "under the reading" in rules._timeline.book(0).version("contract_payment").remark


@pytest.mark.slow
def test_a_draft_keeps_a_table_and_columns_of_its_own():
    tables = """
tables:
  ncs_cycles: {keys: {trading_month: Month}, row_exists: serves_in_cycle, columns: {results_due: $}}
  capacity_tests: {columns: {test_hours: MW}}
  ncs_contracts: {columns: {entered: {type: yes/no, fact: was_entered}}}
"""
    rules = RULES.with_drafts(draft(inserting("99.1", "old_fee(m: Month): $ = 2 * results_due(m)"), tables))
    assert not problems(rules)
    assert total("99.1", rules, {"ncs_cycles": [{"trading_month": "2012-01", "results_due": "4"}]}) == 8
    assert not check(rules=rules, solver=False).failures


def test_a_draft_may_still_amend_what_was_added_under_its_own_names():
    formula = "test_is_long_enough(f: Facility, d: Day): requirement = test_hours(f, d) >= 2 h"
    own = inserting("4.25.2", formula).replace("insert", "replace")
    own += inserting("99.1", "test_hours(f: Facility, d: Day): h = 3 h")
    assert RULES.with_drafts(draft(own))._timeline.library.as_written is None


def test_whatever_the_first_release_lacked_is_listed():
    """The hash is of that release's clauses, names, tables and columns."""
    schema, versions = LIBRARY.schema, LIBRARY.versions
    versions_and_expectations = [*versions, *(each.version for each in expectations_of(RULES._timeline))]
    versions_and_expectations += [x.version for x in expectations_of_rows(RULES._timeline) if x.version]
    held = {
        "provisions": {version.clause for version in versions},
        "names": {f.name for v in versions_and_expectations for f in v.formulas}
        | {*schema.facts, *schema.row_tests},
        "tables": set(schema.tables),
        "columns": {f"{t.name}.{c.name}" for t in schema.tables.values() for c in t.columns},
    }
    assert all(ADDED[kind] <= held[kind] for kind in held)
    released = " ".join(name for kind in sorted(held) for name in sorted(held[kind] - ADDED[kind]))
    assert hashlib.sha256(released.encode()).hexdigest()[:16] == "deb4f53bf47051ce"


@pytest.mark.slow
def test_the_rulebooks_own_examples_still_hold_and_a_run_gives_the_warning():
    own = inserting("4.25.4(a)", "test_hours(m: Month): $ = 7 $")
    rules = RULES.with_drafts(draft(own, "tables: {procurements: {columns: {results_due: MW}}}"))
    assert not run_examples(rules=rules).failures
    (warning,) = run("4.25.4(a)", FACTS, rules=rules, start="2012-01-01", end="2012-01-31").warnings
    assert warning.startswith("the rulebook now has 4.25.4(a)")
