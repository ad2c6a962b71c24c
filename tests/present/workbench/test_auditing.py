"""The auditor's notes, and every download. See market_stall.py for the figures."""

import html
import io
import re
import shutil
import zipfile
from urllib.parse import parse_qs, urlencode, urlsplit

import pytest
import wemrules
from market_stall import write_stall
from support import amendment_yaml, page_words, provisions_yaml, wemrules_command, write_files

LIGHT = "is_light(s: Shop, d: Day): requirement where sold(s, d) = weight(s, d) <= 5 kg"
FIRST, SECOND = (
    f"/reconcile/difference?statement_line=owner+ANNA%3B+day+2020-{x}" for x in ("01-31", "02-01")
)


@pytest.fixture
def client(project_client, tmp_path):
    """NORTH's first 10 kg is revised to 12 kg. The statement has that, a wrong line, and a stranger."""
    stall = write_stall(tmp_path / "stall")
    write_files(stall, {"rules/rulebook/light.yaml": "format: 1\n" + provisions_yaml({"5": LIGHT})})
    client = project_client(wemrules.Rules(stall / "rules"))
    for kind in ("facts", "revised"):
        shutil.copytree(stall / "facts", client.project.folder / kind, dirs_exist_ok=True)
    files = {
        "revised/sales.csv": (stall / "facts" / "sales.csv").read_text().replace("01-31,10", "01-31,12"),
        "statements/s.csv": "owner,day,value\nANNA,2020-01-31,24\nANNA,2020-02-01,36\nZED,2020-02-01,1\n",
    }
    write_files(client.project.folder, files)
    return client


def opened(client, path):
    """A tab, as a function that types its note."""
    form = re.search(r'<form class="fields note".*?</form>', client.get(path).text, re.DOTALL)[0]
    fields = {name: html.unescape(x) for name, x in re.findall(r'name="(\w+)" value="([^"]*)"', form)}

    def write(text):
        answer = client.post(re.search(r'action="(.*?)"', form)[1], data=fields | {"text": text})
        if answer.status_code == 200:
            fields["version"] = answer.text
        return answer.status_code

    return write


def test_a_stale_tab_cannot_overwrite_a_note_and_does_not_hinder_another(client):
    tab, stale, other = opened(client, FIRST), opened(client, FIRST), opened(client, SECOND)
    assert [tab("Ask."), tab("Asked: <i>é</i>\r\ntoday."), stale("Mine."), stale(""), other("Typo.")] == [
        200,
        200,
        409,
        409,
        200,
    ]
    shown = client.get("/reconcile").text
    assert "Asked: &lt;i&gt;é" in shown and "Typo." in shown and "Mine." not in shown
    assert other("") == 200 and "Typo." not in client.project.read("notes", "s.csv.json")[0]


def test_a_note_is_not_lost_or_taken_for_new_when_the_figures_change(client):
    assert opened(client, FIRST)("Revised early.") == opened(client, "/reconcile")("Four to chase.") == 200
    shown = page_words(client.get("/reconcile?against=revised").text)
    assert re.search(r"not differences here.*\$4.00 against the original facts.*Revised early", shown)
    assert "written of 4 differences against the original facts. This page shows 3 differences" in shown


@pytest.mark.slow
def test_the_command_puts_a_projects_notes_in_its_pack(client, tmp_path):
    assert opened(client, FIRST)("Revised early.") == 200
    where = "--rulebook", tmp_path / "stall" / "rules", "--project", client.project.folder
    wemrules_command("reconcile", "1", *where, "--statement", "s.csv", "--out", tmp_path / "pack.zip")
    assert b"Note: Revised early." in zipfile.ZipFile(tmp_path / "pack.zip").read("open-first.html")


@pytest.mark.slow
def test_each_of_the_years_four_faults_is_a_difference_against_the_revised_facts(project_client, tmp_path):
    client, year = project_client(), tmp_path / "year"
    wemrules.write_example(year, year=True)
    for name, kept in (("original", "facts"), ("revised", "revised"), ("statement.csv", "statements/s.csv")):
        (year / name).replace(client.project.folder / kept)
    planted = re.findall(r"^  (\w+), (\d{4}-\d\d): ", (year / "README.txt").read_text(), re.MULTILINE)
    shown = client.get("/reconcile?against=revised").text
    found = re.findall(r"statement_line=participant\+(\w+)%3B\+month\+([\d-]+)", shown)
    assert len(planted) == 4 and set(found) == set(planted)


def test_damaged_notes_are_refused_and_left_as_they_are(client):
    write = opened(client, FIRST)
    client.project.write("notes", "s.csv.json", damaged := '[{"amount": 1}]')
    assert write("Over it.") == 400 and client.project.read("notes", "s.csv.json")[0] == damaged
    assert "is not a file of notes" in client.get("/reconcile").text


def links(page):
    return [html.unescape(each).partition("#")[0] for each in re.findall(r'<a [^>]*?href="(/[^"]*)"', page)]


@pytest.mark.slow
def test_every_download_that_a_page_offers_is_a_file_of_its_kind(client):
    """Goes through the workbench, taking one address for each page and set of parameters."""
    waiting, seen, kinds = (
        [
            "/",
            "/reconcile?against=adjustments",
            "/audit?amount=price",
            "/audit?amount=is_light",
            "/audit?amount=2&shop=%3D1%2B1&day=2020-01-31",
        ],
        set(),
        set(),
    )
    dearer = amendment_yaml("DEARER", {"3": "price(d: Day): $/kg = 4 $/kg"})
    client.project.write("drafts", "DEARER.yaml", dearer)
    options = urlencode({"yaml": dearer, "rival": dearer.replace("4 $", "5 $")})
    waiting += ["/draft/edit?draft=DEARER", f"/draft/options?{options}"]
    for address in waiting:
        path, query = urlsplit(address).path, parse_qs(urlsplit(address).query)
        shape = (
            re.sub(r"^/rules/.+", "/rules/", path),
            frozenset(query),
            *query.get("amount", ()),
            *query.get("against", ()),
        )
        if shape in seen or ("_table" in query and "_format" not in query):
            continue
        seen.add(shape)
        answer, suffix = (
            client.get(address),
            ".csv" if "_format" in query else re.sub(r".*(\.[a-z]+)$|.*", r"\1", path),
        )
        if not suffix:
            assert answer.status_code < 500, address
            waiting += links(answer.text)
            continue
        assert answer.status_code == 200, (address, page_words(answer.text)[-400:])
        assert re.search(rf'attachment; filename=.*\{suffix}"?$', answer.headers["Content-Disposition"]), (
            address
        )
        if suffix in (".xlsx", ".docx", ".zip"):
            assert zipfile.ZipFile(io.BytesIO(answer.data)).testzip() is None
        else:
            assert answer.text.count("\n") and str(client.project.folder) not in answer.text, address
        kinds.add(suffix)
    assert kinds >= {".html", ".xlsx", ".csv", ".zip", ".docx"}
