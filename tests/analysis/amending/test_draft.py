import json

import jsonschema
import pytest
import wemrules
import yaml
from attrs import evolve
from support import BOUNDARIES, ROOT, SHOP, wemrules_command
from wemrules import Draft, check, preview
from wemrules.analysis.amending.draft import draft, rule_file_schema
from wemrules.timeline import findings, model
from wemrules.timeline.yaml_nodes import Node

SCHEMA = json.loads(rule_file_schema())
RULE_FILES = sorted(path for part in ("rulebook", "amendments") for path in (ROOT / part).rglob("*.yaml"))
GOOD = """format: 1
id: D
provisions:
  1(b): {action: replace, summary: x, evidence: legible, formula: 'a: $ = 0'}
"""


def schema_errors(text):
    """As an editor reads the file: with numbers and nulls, but with dates as text."""
    document = json.loads(
        json.dumps(yaml.load(text, getattr(yaml, "CSafeLoader", yaml.SafeLoader)), default=str)
    )
    return [error.message for error in jsonschema.Draft7Validator(SCHEMA).iter_errors(document)]


@pytest.mark.slow
def test_a_draft_of_every_provision_changes_nothing_until_it_is_edited():
    rules = wemrules.Rules()
    held = {
        c: evolve(each.wording, summary=each.summary)
        for c, each in rules._timeline.latest.provisions.items()
        if each.in_force
    }
    written = draft(held, rules=rules)
    result = preview(written, BOUNDARIES / "facts", rules=rules)
    assert len(result.revisions) == len(held) and not any(each.changes_words for each in result.revisions)
    assert (result.affected, result.effects, result.new_facts, result.findings) == ((), (), (), ())
    fields = (
        "summary",
        "evidence",
        "assumes",
        "formula_text",
        "adds_over",
        "is_calendar",
        "lists",
        "lists_all",
    )
    for copy in rules.with_drafts(written)._timeline.amendments[-1].versions:
        assert [getattr(copy, name) for name in fields] == [
            getattr(held[copy.clause], name) for name in fields
        ]
    assert schema_errors(written.text) == []


@pytest.mark.parametrize(("commences", "against"), [(None, "PRICE"), ("2020-01-15", "base")])
def test_it_records_what_it_was_drafted_against(shop, commences, against):
    written = draft("price", commences=commences, rules=wemrules.Rules(shop))
    assert yaml.safe_load(written.text)["provisions"]["1(a)(ii)"]["drafted_against"] == against


def test_a_draft_goes_stale_when_the_rules_move_on(shop):
    written = draft("price", rules=wemrules.Rules(shop, known_at="2019-03-01"))
    assert [each.kind for each in check(rules=wemrules.Rules(shop, drafts=written)).failures] == [
        "stale base"
    ]


def test_a_second_draft_builds_on_the_first(shop):
    first = draft("price", commences="2030-01-01", rules=wemrules.Rules(shop))
    rules = wemrules.Rules(shop, drafts=evolve(first, text=first.text.replace("3 $/kg", "4 $/kg")))
    second = draft("price", commences="2031-01-01", rules=rules)
    assert "id: DRAFT_2" in second.text and "4 $/kg" in second.text
    assert check(rules=rules.with_drafts(second)).findings == ()


def test_a_reword_has_a_redline(shop):
    rules = wemrules.Rules(shop)
    text = draft(reword="price", rules=rules).text.replace("Synthetic.", "Synthetic and flat.")
    (revision,) = preview(Draft(text), rules=rules).revisions
    assert [piece.text.strip() for piece in revision.summary if piece.kind == "added"] == ["and flat"]


def test_a_reword_displaces_the_summary_of_a_formula_only_if_it_restates_it(shop):
    rules = wemrules.Rules(shop)
    restated = draft(reword="price", rules=rules).text.replace("Synthetic.", "Says flat.")

    def said(text):
        (found,) = wemrules.provisions("price", rules=rules.with_drafts(Draft(text)))
        return found.summary, found.note

    assert said(restated) == ("Says flat.", "")
    assert said(restated.replace("    restates: yes\n", "")) == ("Synthetic.", "Says flat.")


@pytest.mark.slow
def test_inserting_and_repealing():
    result = preview(draft(insert=["7.7.5D", "New: term"], repeal="6.17.6(c)(i)", title="It's: #1"))
    assert [(each.clause, each.action) for each in result.revisions] == [
        ("6.17.6(c)(i)", "repeal"),
        ("7.7.5D", "insert"),
        ("New: term", "insert"),
    ]
    assert result.title == "It's: #1" and "requested_curtailment" in result.revisions[1].formula[0].text


@pytest.mark.slow
def test_the_file_holds_no_path_and_is_never_written_over(tmp_path):
    path = tmp_path / "mine.yaml"
    assert wemrules_command("draft", "DIP", "--out", path).exit_code == 0
    assert "file:" not in path.read_text() and str(ROOT) not in path.read_text()
    assert "alters no formula" in wemrules_command("preview", path).stdout
    path.write_text("edited")
    assert (wemrules_command("draft", "DIP", "--out", path).exit_code, path.read_text()) == (2, "edited")


@pytest.mark.slow
@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ((), "name a clause"),
        (("6.17.66",), "did you mean"),
        (("7.7.5D",), "RC_2008_20 repealed it"),
        (("--insert", "6.17.6"), "already in force"),
        (("6.17.6", "--repeal", "DIP"), "two different changes"),
        (("6.17.6", "--id", "my draft"), "cannot be an id"),
        (("6.17.6", "--id", "RC_2010_11"), "RC_2010_11"),
    ],
)
def test_bad_input(arguments, message):
    done = wemrules_command("draft", *arguments)
    assert (done.exit_code, done.stdout) == (2, "") and message in done.stderr


@pytest.mark.slow
def test_every_bundled_rule_file_fits_the_schema():
    jsonschema.Draft7Validator.check_schema(SCHEMA)
    texts = {path.name: path.read_text(encoding="utf-8") for path in RULE_FILES} | {
        "shop": SHOP,
        "good": GOOD,
    }
    assert {name: errors for name, text in texts.items() if (errors := schema_errors(text))} == {}


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("format: 1", "format: 3"),
        ("format: 1\n", ""),
        ("id: D", "id: base"),
        ("id: D", "id: D\ncomences: 2030-01-01"),
        ("id: D", "id: D\ncommences: soon"),
        ("id: D", "id: D\nacknowledges: [{finding: stale base, clause: 1}]"),
        ("id: D", "id: D\ntables: {sales: {columns: {tare: {default: 0}}}}"),
        ("replace", "amend"),
        ("replace", "repeal"),
        ("legible", "reconstructed"),
        ("summary: x, ", ""),
        ("formula", "fromula"),
    ],
)
def test_the_schema_and_the_loader_refuse_the_same_faults(shop, old, new):
    assert schema_errors(GOOD.replace(old, new))
    with pytest.raises(wemrules.WemrulesError):
        wemrules.Rules(shop, drafts=Draft(GOOD.replace(old, new)))


def test_the_schema_has_the_fields_that_the_loader_reads(monkeypatch):
    read, fields = set(), Node.fields

    def recording(node, required=(), optional=()):
        required, optional = list(required), list(optional)
        read.add(frozenset([*required, *optional]))
        return fields(node, required, optional)

    def declared(part):
        if isinstance(part, dict):
            yield from [frozenset(part["properties"])] if part.get("additionalProperties") is False else []
            for each in part.values():
                yield from declared(each)

    monkeypatch.setattr(Node, "fields", recording)
    wemrules.Rules()
    # A later file may only add columns to a table, which the schema cannot tell from a first mention.
    assert read - {frozenset(["columns"])} <= set(declared(SCHEMA))


def test_the_schema_has_the_loaders_choices():
    definitions = SCHEMA["definitions"]
    assert definitions["change"]["properties"]["action"]["enum"] == list(model.WRITTEN_ACTIONS)
    assert definitions["evidence"]["enum"] == list(model.EVIDENCE)
    spellings = definitions["acknowledgement"]["properties"]["finding"]["enum"]
    assert (
        set(map(findings.acknowledgeable_kind, spellings)) == set(findings.ACKNOWLEDGEABLE) <= set(spellings)
    )
