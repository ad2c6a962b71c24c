"""The JSON API, on the market stall. The first lines of market_stall.py work out its amounts."""

import json
from http.client import HTTPConnection

import pytest
import wemrules
from market_stall import write_stall
from support import amendment_yaml, table, wemrules_command, write_files

pytest.importorskip("flask", reason="the serve extra is not installed")

FIVE = amendment_yaml("FIVE", {"3": "price(d: Day): $/kg = 5 $/kg"})
LIGHT = "format: 2\nprovisions:\n  5:\n    summary: Light.\n    evidence: legible\n    formula: |\n"
LIGHT += "      is_light(s: Shop, d: Day): requirement where sold(s, d) = weight(s, d) < 5 kg\n"
TABLES = {
    "shops": table("shop,owner NORTH,ANNA"),
    "sales": [{"shop": "NORTH", "day": "2020-02-01", "weight": 7, "bonus": "0.10"}],
}


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = write_stall(tmp_path_factory.mktemp("api"))
    revised = {f"revised/{path.name}": path.read_text() for path in (folder / "facts").iterdir()}
    revised["revised/sales.csv"] = revised["revised/sales.csv"].replace("31,10", "31,12")
    return write_files(folder, revised | {"five.yaml": FIVE, "rules/rulebook/light.yaml": LIGHT})


def client_of(rules, *facts):
    from wemrules.present.pages.server import create_app
    from wemrules.present.pages.visits import open_bench

    return create_app(open_bench(rules, *(map(str, facts) if facts else [None]))).test_client()


@pytest.fixture(scope="module")
def client(folder):
    return client_of(wemrules.Rules(folder / "rules"), folder / "facts", folder / "revised")


def post(client, name, body, **more):
    """Each reply is held to what the OpenAPI document says of its status."""
    from jsonschema import Draft202012Validator

    text = body if isinstance(body, str | bytes) else json.dumps(body)
    reply = client.post(f"/api/v1/{name}", data=text, **{"content_type": "application/json"} | more)
    document = client.get("/api/v1/openapi.json").json
    described = document["components"]["responses"]["Refused"]
    if reply.status_code == 200:
        described = document["paths"][f"/{name}"]["post"]["responses"]["200"]
    schema = described["content"][reply.mimetype]["schema"]
    Draft202012Validator(schema | {"components": document["components"]}).validate(reply.json)
    return reply


def said(reply):
    return " ".join(f"{each['message']}; {each['hint']}" for each in reply.json["diagnostics"])


@pytest.mark.slow
def test_the_document_is_valid_and_lists_every_address(client):
    from openapi_spec_validator import validate

    validate(document := client.get("/api/v1/openapi.json").json)
    served = {each.rule for each in client.application.url_map.iter_rules() if each.rule.startswith("/api/")}
    assert served == {f"/api/v1{path}" for path in [*document["paths"], "/openapi.json"]}


DRAFTED = {"drafts": [{"text": FIVE, "name": "five.yaml"}]}
ONE = {"owner": "ANNA", "day": "2020-02-01"}


@pytest.mark.parametrize(
    ("command", "body"),
    [
        ("rules", {}),
        ("rules price --rules-at 2020-01-15", {"query": "price", "rules": {"rules_at": "2020-01-15"}}),
        ("run 1 --facts facts --by owner", {"amount": "1", "by": ["owner"]}),
        ("run 1 --facts facts --to 2021-01-01", {"amount": "1", "end": "2021-01-01"}),
        ("run 1 --facts facts --without RISE", {"amount": "1", "rules": {"without": ["RISE"]}}),
        ("run 1 --facts facts --known-at 2019-01-01", {"amount": "1", "rules": {"known_at": "2019-01-01"}}),
        ("run 1 --facts facts --draft five.yaml", {"amount": "1", "rules": DRAFTED}),
        ("explain 1 --facts facts", {"amount": "1"}),
        (
            "explain 1 --facts facts --owner ANNA --day 2020-02-01 --full",
            {"amount": "1", "only": ONE, "full": True},
        ),
        ("diff 1 --facts facts --before 2020-01-01", {"amount": "1", "before": "2020-01-01"}),
        (
            "diff 1 --facts facts --draft five.yaml --by clause",
            {"amount": "1", "rules": DRAFTED, "by": "clause"},
        ),
        ("diff 1 --facts facts --revised revised", {"amount": "1", "revised": True}),
        ("preview RISE --facts facts", {"amendment": "RISE"}),
        ("preview five.yaml --facts facts", {"amendment": DRAFTED["drafts"][0]}),
        pytest.param("preview RISE", {"amendment": "RISE", "facts": None}, marks=pytest.mark.slow),
        ("comply 5 --facts facts", {"clause": "5"}),
    ],
)
def test_each_reply_is_the_commands(folder, monkeypatch, command, body):
    monkeypatch.chdir(folder)
    printed = wemrules_command(*command.split(), "--rulebook", "rules", "--format", "json")
    reply = post(client_of(wemrules.Rules("rules"), "facts", "revised"), command.split()[0], body)
    assert (reply.status_code, reply.text) == (200, printed.stdout)


def test_it_works_on_its_own_facts_or_on_those_sent(client):
    held = post(client, "run", {"amount": "payment"})
    assert (held.json["exact"], held.headers["Wemrules-Facts"]) == ("58", "server")
    sent = post(client, "run", {"amount": "payment", "facts": TABLES, "rules": DRAFTED})
    assert (sent.json["exact"], sent.headers["Wemrules-Facts"]) == ("35.1", "request")  # 7 * 5 + 0.10
    assert post(client, "run", {"amount": "payment"}).json == held.json


def test_a_whole_number_keeps_every_digit(client):
    sales = [{"shop": "NORTH", "day": "2020-02-01", "weight": 10**30 + 1, "bonus": None}]
    reply = post(client, "run", {"amount": "payment", "facts": TABLES | {"sales": sales}})
    assert reply.json["exact"] == str(3 * 10**30 + 3)


def test_choices_add_to_those_of_the_server(folder):
    client = client_of(wemrules.Rules(folder / "rules", without="RISE"), folder / "facts")
    reply = post(client, "run", {"amount": "payment", "rules": {"rules_at": "2020-03-01"}})
    assert reply.json["exact"] == "47"
    assert reply.json["rules_chosen"] == {"without": ["RISE"], "rules_at": "2020-03-01 00:00"}
    assert "holds no revised facts" in said(post(client, "diff", {"amount": "1", "revised": True}))


def test_a_date_that_would_do_nothing_is_refused(client):
    body = {"amount": "1", "before": "2020-01-01", "after": "2020-03-01", "rules": {"rules_at": "2020-01-01"}}
    assert "would do nothing" in said(post(client, "diff", body))


def test_a_listing_says_that_a_draft_was_left_out(client):
    late = {"text": amendment_yaml("LATE", {"3": "price(d: Day): $/kg = 5 $/kg"}, made="2021-01-01")}
    reply = post(client, "rules", {"rules": {"drafts": [late], "known_at": "2020-06-01"}})
    assert [each["code"] for each in json.loads(reply.headers["Wemrules-Diagnostics"])] == ["draft-left-out"]
    assert [each["clause"] for each in client.get("/api/v1/rules?query=3").json] == ["3"]
    assert client.get("/api/v1/rules?clause=3").status_code == 400


@pytest.mark.parametrize(
    ("name", "body"),
    [
        ("run", {"facts": "facts"}),
        ("run", {"facts": TABLES | {"sales": "facts/sales.csv"}}),
        ("run", {"facts": TABLES | {"sales": ["facts/sales.csv"]}}),
        ("run", {"facts": TABLES | {"sources.yaml": [{"sales": "files: facts/sales.csv"}]}}),
        ("run", {"facts": TABLES | {"sources": {"sales": {"files": ["facts/sales.csv"]}}}}),
        ("run", {"rules": "rules"}),
        ("run", {"rules": {"rulebook": "rules"}}),
        ("run", {"rules": {"corrections": ["five.yaml"]}}),
        ("run", {"rules": {"notices": "."}}),
        ("run", {"rules": {"drafts": "five.yaml"}}),
        ("run", {"rules": {"drafts": ["five.yaml"]}}),
        ("run", {"rules": {"drafts": [{"text": FIVE, "name": "../five.yaml"}]}}),
        ("run", {"statement": "facts/sales.csv"}),
        ("run", {"receipt": "receipt.json"}),
        ("diff", {"revised": "revised"}),
        ("diff", {"revised": {"sales": "revised/sales.csv"}}),
        ("preview", {"amendment": "five.yaml"}),
        ("preview", {"amendment": {"path": "five.yaml"}}),
    ],
)
def test_no_argument_is_a_path(client, folder, monkeypatch, name, body):
    monkeypatch.chdir(folder)
    assert post(client, name, body if name == "preview" else body | {"amount": "1"}).status_code == 400


@pytest.mark.parametrize(
    ("body", "words"),
    [
        ({"amount": "1", "bye": ["owner"]}, "the body takes no 'bye'; did you mean by?"),
        ({}, "the body needs 'amount'"),
        ([], "the body must be an object of arguments"),
        ('{"amount": 4.10}', "amount must be a clause number or a formula's name, in quotes"),
        ({"amount": "1", "facts": {"sales": [{"weight": 7.0}]}}, "facts.sales[0].weight must be text"),
        ('{"amount": "1", "facts": {"sales": [{"weight": NaN}]}}', "facts.sales[0].weight must be text"),
        ('{"amount": "1", "amount": "2"}', "gives 'amount' twice"),
        ('{"amount": "\\ud800"}', "cannot be read as JSON"),
        ('{"amount": ', "cannot be read as JSON"),
        (b"\xff", "cannot be read as JSON"),
        pytest.param("[" * 100_000, "cannot be read as JSON", id="nested"),
        ({"amount": "paymnt"}, "did you mean payment?"),
        ({"amount": "1", "start": "soon"}, "`start` needs a day"),
        ({"amount": "1", "only": {"owner": []}}, "only.owner must be text"),
        ({"amount": "1", "facts": {"shops": TABLES["shops"]}}, "sales"),
    ],
)
def test_a_bad_request_is_told_why(client, body, words):
    reply = post(client, "run", body)
    assert reply.status_code == 400 and words in said(reply)


def test_a_fault_in_a_draft_has_its_code_and_place(client):
    (found,) = post(client, "preview", {"amendment": {"text": FIVE.replace("5 $/kg", "cost")}}).json[
        "diagnostics"
    ]
    assert (found["code"], found["places"]) == ("absent-reference", ["draft.yaml:9:29"])


def test_it_has_the_guards_and_limits(client):
    body = {"amount": "1"}
    for headers in ({"Host": "example.test"}, {"Origin": "null"}, {"Sec-Fetch-Site": "cross-site"}):
        assert post(client, "run", body, headers=headers).status_code == 403
    assert post(client, "run", body, content_type="text/plain").status_code == 415
    assert post(client, "run", body, query_string="by=owner").status_code == 400
    assert post(client, "run", {"amount": "1" * 2_000_000}).status_code == 413
    assert post(client, "ledger", body).status_code == 404
    assert client.get("/api/v1/run").status_code == 405


def plain_post(address, body):
    """As curl sends it, with no Origin."""
    connection = HTTPConnection(address.removeprefix("http://"), timeout=120)
    connection.request("POST", "/api/v1/run", json.dumps(body), {"Content-Type": "application/json"})
    reply = connection.getresponse()
    return reply.status, reply.getheader("Wemrules-Facts"), json.loads(reply.read())


@pytest.mark.slow
def test_a_plain_client_is_answered_with_or_without_a_project(stall, project_server):
    status, whose, result = plain_post(stall.address, {"amount": "1", "rules": DRAFTED})
    assert (status, whose, result["exact"]) == (200, "server", "110")  # 21 kg at $5, and the bonus of $5
    status, whose, result = plain_post(project_server.address, {"amount": "6.17.6", "by": ["participant"]})
    assert (status, whose, result["by"]) == (200, "synthetic example", ["participant"])
