"""The guards and error pages of a workbench that these tests started. They need no browser."""

import re
import sys
import tempfile
from http.client import HTTPConnection
from urllib.parse import quote, urlencode

import pytest
import wemrules
from market_stall import write_stall
from support import ROOT, page_words, wemrules_command, write_files

pytest.importorskip("flask", reason="the serve extra is not installed")


def ask(stall, path, method="GET", body=None, **headers):
    connection = HTTPConnection("127.0.0.1", stall.port, timeout=30)
    connection.request(method, path, body, {name.replace("_", "-"): value for name, value in headers.items()})
    response = connection.getresponse()
    response.text = response.read().decode(errors="replace")
    connection.close()
    return response


def client_for(rules, facts=None):
    from wemrules.present.pages.server import create_app
    from wemrules.present.pages.visits import open_bench

    return create_app(open_bench(rules, facts and str(facts))).test_client()


@pytest.mark.parametrize(
    ("headers", "status"),
    [
        ({"Host": "localhost:PORT", "Origin": "http://localhost:PORT"}, 200),
        ({"Sec_Fetch_Site": "cross-site", "Sec_Fetch_Dest": "document"}, 200),
        ({"Host": "example.test:PORT"}, 403),
        ({"Host": "127.0.0.1.example.test:PORT"}, 403),
        ({"Host": "127.0.0.1"}, 403),
        ({"Origin": "http://example.test"}, 403),
        ({"Origin": "http://127.0.0.1"}, 403),
        ({"Origin": "null"}, 403),
        ({"Sec_Fetch_Site": "same-site", "Sec_Fetch_Dest": "image"}, 403),
    ],
)
def test_only_its_own_host_and_origin_are_answered(stall, headers, status):
    headers = {name: value.replace("PORT", str(stall.port)) for name, value in headers.items()}
    for path in ("/audit", "/static/page.css"):
        assert ask(stall, path, **headers).status == status
    assert ("ANNA" in ask(stall, "/audit", **headers).text) == (status == 200)


def test_every_answer_has_the_policy(stall):
    for path in ("/", "/nothing", "/audit?amount=nothing", "/draft/download?clause=3"):
        policy = ask(stall, path).getheader("Content-Security-Policy")
        assert (
            "default-src 'none'" in policy and "frame-ancestors 'none'" in policy and "unsafe" not in policy
        )


def test_every_route_is_guarded(tmp_path):
    client = client_for(wemrules.Rules(write_stall(tmp_path) / "rules"))
    for rule in client.application.url_map.iter_rules():
        path = re.sub(r"<.*>", "html", rule.rule)
        refused = client.get(path, headers={"Origin": "null"})
        assert refused.status_code == 403 and "Content-Security-Policy" in refused.headers
        assert client.post(path).status_code in ((405, 415) if path.startswith("/api/") else (405,))


def test_requests_are_capped(stall):
    assert ask(stall, "/draft", "POST", "x").status == 405
    assert ask(stall, "/draft", "POST", Content_Length="5000000").status == 413
    assert ask(stall, "/draft?clause=3&formula=" + "x" * 256_000).status == 431
    assert "at most 20,000 characters" in ask(stall, "/draft?clause=3&formula=" + "x" * 20_001).text


@pytest.mark.parametrize(
    "path",
    [
        "/NAME",
        "/static/NAME",
        "/static/../NAME",
        "/instrument/NAME",
        "/rules/NAME",
        "/input?name=NAME",
        "/audit?amount=NAME",
        "/audit?facts=NAME",
        "/compare?draft=NAME",
        "/draft?clause=NAME",
        "/draft/download?clause=NAME",
        "/draft/report.html?yaml=NAME",
        "/draft/options?rival=NAME",
        "/draft/change?replace=NAME",
        "/scenarios?amendment=NAME",
        "/scenario?amendment=NAME",
        "/preview/report.html?amendment=NAME",
        "/reconcile?statement=NAME",
        "/reconcile/report.csv?statement=NAME",
        "/revised?revised=NAME",
        "/comply?clause=NAME",
        "/audit/report.html?amount=NAME",
    ],
)
def test_no_request_names_a_file(stall, path):
    for name in ("secret.yaml", quote(str(stall.folder / "secret.yaml"), safe="")):
        response = ask(stall, path.replace("NAME", name))
        assert response.status in (308, 400, 404) and "hush" not in response.text.lower()


def test_it_leaves_no_files(stall):
    def files():
        return {path: path.is_dir() or path.stat().st_mtime_ns for path in stall.folder.rglob("*")}

    before = files()
    for path in ("/", "/audit", "/compare", "/instrument/RISE?effects=yes", "/draft/download?clause=3"):
        assert ask(stall, path).status == 200
    for path in ("/audit/report.xlsx", "/draft/report.zip", "/draft/save"):
        assert ask(stall, path).status == 200
    assert files() == before


def test_it_listens_on_loopback_and_never_spools(tmp_path, monkeypatch):
    from waitress.buffers import OverflowableBuffer
    from wemrules.present.pages.server import listen
    from wemrules.present.pages.visits import open_bench

    bench = open_bench(wemrules.Rules(write_stall(tmp_path) / "rules"), None)
    server, _ = listen(bench, 0)
    try:
        host, port = server.socket.getsockname()
        assert host == "127.0.0.1"
        with pytest.raises(wemrules.WemrulesError, match="cannot listen on port"):
            listen(bench, port)
        monkeypatch.setattr(tempfile, "TemporaryFile", lambda *_: pytest.fail("a page was spooled"))
        buffer = OverflowableBuffer(server.adj.outbuf_overflow)
        for _ in range(3):
            buffer.append(b"x" * 2_000_000)
    finally:
        server.task_dispatcher.shutdown()
        server.close()


@pytest.mark.parametrize(
    ("path", "reason"),
    [
        ("/audit?onwer=ANNA", "did you mean owner?"),
        ("/audit?owner=ANA", "did you mean ANNA?"),
        ("/audit?amount=1&amount=2", "gives 'amount' twice"),
        ("/audit?from=soon", "needs a day"),
        ("/audit?amount=%00%E2%80%AE", r"no clause or amount '\x00\u202e'"),
        ("/rules?at=yesterday", "needs a date"),
        ("/rules?q=%3Ci%3E", "nothing in this rulebook matches '<i>'"),
        ("/compare?before=1/2/20", "needs a date"),
        ("/input?name=weight&key=NORTH", "no row for weight(NORTH)"),
        ("/input?name=weight&key=NORTH&key=1999-01-01", "no row for weight(NORTH, 1999-01-01)"),
        ("/input?name=owner&key=NORTH&key=never", "no row for owner(NORTH, never)"),
        ("/draft/download?clause=3&formula=price(", "Mend the draft"),
    ],
)
def test_bad_input_is_a_readable_page(stall, path, reason):
    response = ask(stall, path)
    assert response.status == 400 and reason in page_words(response.text)


@pytest.mark.parametrize(
    ("formula", "place"),
    [
        ("price(d: Day): $/kg =\n\n    2 $/kg + oops", "Line 3, column 14"),
        ("price(d: Day): $/kg =\r\n\t2 $/kg + oops", "Line 2, column 11"),
        ("\n  # note\nprice(d: Day): $/kg = oops", "Line 3, column 23"),
        ("price(d: Day): $/kg =\u2028oops", "Line 1, column 23"),
        ("price(d: Day): $/kg = 2 $/kg\n---\nid: OTHER", "Line 2, column 3"),
    ],
)
def test_an_error_is_placed_in_the_editor(stall, formula, place):
    assert place in page_words(
        ask(stall, "/draft/result?" + urlencode({"clause": "3", "formula": formula})).text
    )


@pytest.mark.parametrize("formula", ["\x07", "# only this"])
def test_a_formula_of_nothing_is_an_error(stall, formula):
    response = ask(stall, "/draft/result?" + urlencode({"clause": "3", "formula": formula}))
    assert response.status == 200 and "data-faulty" in response.text


def test_an_edit_that_breaks_another_clause_says_so(stall):
    edit = {"clause": "3", "formula": "price(d: Day): kg = 2 kg"}
    shown = page_words(ask(stall, "/draft/result?" + urlencode(edit)).text)
    assert "faulty formula in 2" in shown and "Before," not in shown


def test_the_tutorials_rulebook(tmp_path):
    text = (ROOT / "docs" / "start" / "tutorial.md").read_text(encoding="utf-8")
    write_files(
        tmp_path, dict(re.findall(r'^```\w+ title="(.+?)"\n(.*?)^```', text, re.MULTILINE | re.DOTALL))
    )
    rules = wemrules.Rules(tmp_path / "tariff")
    client = client_for(rules, tmp_path / "bills")
    assert "RISE_1" in client.get("/amendments").text
    # It opens on the bill, for which there is not a whole month of readings.
    assert "facts are missing" in client.get("/audit").text
    # 14.5 kWh a day: at 30 cents and then 32.5, and two days at each.
    assert "Total $9.06" in page_words(client.get("/audit?amount=3").text)
    assert "Before $8.70 After $9.43 Change +$0.73" in page_words(client.get("/compare?amount=3").text)
    assert "Restated without change" in client.get("/draft?clause=3").text
    without_facts = client_for(rules)
    assert "there are no facts" in without_facts.get("/audit").text
    assert without_facts.get("/draft?clause=3").status_code == 200


def test_the_chosen_rules_apply_and_are_named(tmp_path):
    folder = write_stall(tmp_path)
    shown = page_words(
        client_for(wemrules.Rules(folder / "rules", without="RISE"), folder / "facts").get("/audit").text
    )
    assert "Rules chosen: without RISE" in shown and "Total $47.00" in shown
    client = client_for(wemrules.Rules(folder / "rules", rules_at="2020-02-01"), folder / "facts")
    assert "Total $68.00" in page_words(client.get("/audit").text)
    assert "Total $47.00" in page_words(client.get("/audit?at=2020-01-31").text)
    prices = page_words(client.get("/audit?amount=price&at=2020-01-31").text)
    assert "do not add up" in prices and "2020-01-31 2 2020-02-01 2" in prices


def test_it_says_what_to_install(monkeypatch):
    monkeypatch.setitem(sys.modules, "waitress", None)
    result = wemrules_command("serve")
    assert result.exit_code == 2 and 'pip install ".[serve]"' in result.stderr


def test_facts_that_are_not_there_are_refused_at_once(tmp_path):
    result = wemrules_command("serve", "--facts", tmp_path / "absent")
    assert result.exit_code == 2 and "absent" in result.stderr
