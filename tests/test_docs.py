"""Runs the docs and follows their links. Each page gets an empty folder, and its blocks run in order.

- A block with `title="PATH"` is written to that file.
- A `console` block is run and its output compared, where `...` stands for anything.
  A command must exit 0 unless it prints an error or is followed by `$ echo $?`.
- A `pycon` block is a doctest.
- A `formula` block must check as part of the bundled rulebook.
"""

import doctest
import re
import shlex
import subprocess
from collections import Counter

import pytest
import wemrules
from generated_pages import MARK
from support import ROOT, amendment_yaml, wemrules_command, write_files

DOCS = sorted((ROOT / "docs").rglob("*.md"))
PAGES = [*sorted(ROOT.glob("*.md")), *DOCS]
BLOCK = re.compile(r'^```(\w*)(?: title="(.+?)")?\n(.*?)^```$', re.MULTILINE | re.DOTALL)
FLAGS = doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE


def run_console(text):
    steps = [
        step.partition("\n") for step in re.split(r"^\$ ", text.replace("\\\n", ""), flags=re.MULTILINE)[1:]
    ]
    status = 0
    for position, (command, _, expected) in enumerate(steps):
        if command == "echo $?":
            assert str(status) == expected.strip()
            continue
        if command.startswith("wemrules "):
            arguments, _, target = command.partition(" > ")
            result = wemrules_command(*shlex.split(arguments)[1:])
            status, output = result.exit_code, result.stderr if target else result.output
            if target:
                with open(target, "w", encoding="utf-8") as file:
                    file.write(result.stdout)
        else:
            done = subprocess.run(command, shell=True, capture_output=True, text=True, check=False)
            status, output = done.returncode, done.stdout + done.stderr
        status_is_shown = [step[0] for step in steps[position + 1 : position + 2]] == ["echo $?"]
        assert status == 0 or status_is_shown or "error:" in expected, f"{command}\n{output}"
        assert doctest.OutputChecker().check_output(expected or "...", output, FLAGS), f"{command}\n{output}"


def check_formula(text, folder):
    write_files(folder, {"doc-example.yaml": amendment_yaml("DOC", {"99": text}, action="insert")})
    assert wemrules.provisions("99", rules=wemrules.Rules(drafts="doc-example.yaml"))


def name_of(page):
    return page.relative_to(ROOT).as_posix()


def prose(page):
    return BLOCK.sub("", page.read_text(encoding="utf-8"))


def anchors(page):
    """As GitHub names them: a heading that is repeated gets -1, -2 and so on."""
    headings = re.findall(r"^#+ +(.+?) *$", prose(page), re.MULTILINE)
    unlinked = (re.sub(r"\]\(.*?\)", "", heading) for heading in headings)
    slugs = Counter(re.sub(r"[^\w\- ]", "", heading.lower()).replace(" ", "-") for heading in unlinked)
    return {f"{slug}-{n}" if n else slug for slug, count in slugs.items() for n in range(count)}


def links(page):
    """Each link within the project: as it is written, its file, and its anchor."""
    for link in re.findall(r"\]\((?!https?:|mailto:)([^)]+)\)", prose(page)):
        path, _, anchor = link.partition("#")
        yield link, (page.parent / path if path else page).resolve(), anchor


def broken_links(page):
    return [
        link
        for link, target, anchor in links(page)
        if not target.exists() or (anchor and target.suffix == ".md" and anchor not in anchors(target))
    ]


@pytest.mark.slow
@pytest.mark.parametrize("page", PAGES, ids=name_of)
def test_page(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    text, names = page.read_text(encoding="utf-8"), {}
    for language, title, body in BLOCK.findall(text):
        if title:
            write_files(tmp_path, {title: body})
        elif language == "console":
            run_console(body)
        elif language == "formula":
            check_formula(body, tmp_path)
        elif language == "pycon":
            example = doctest.DocTestParser().get_doctest(body, names, page.name, None, 0)
            assert not doctest.DocTestRunner(optionflags=FLAGS).run(example, clear_globs=False).failed
            names = example.globs


@pytest.mark.parametrize("page", PAGES, ids=name_of)
def test_links_lead_to_a_file_and_a_heading(page):
    assert broken_links(page) == []


def test_a_missing_file_or_heading_is_a_broken_link(tmp_path):
    pages = {
        "a.md": "# Here\n[1](#here) [2](#gone) [3](c.md) [4](in/b.md#run-and-verify-1) [5](in/b.md#comment)",
        "in/b.md": "# `run`, and `verify`\n## Run and verify\n```yaml\n# comment\n```\n",
    }
    write_files(tmp_path, pages)
    assert broken_links(tmp_path / "a.md") == ["#gone", "c.md", "in/b.md#comment"]


def test_the_index_lists_every_page():
    index = ROOT / "docs" / "README.md"
    listed = {index.resolve(), *(target for _, target, _ in links(index))}
    assert [name_of(page) for page in DOCS if page.resolve() not in listed] == []


def test_the_manual_can_be_read_in_an_evening():
    pages = [ROOT / "README.md", ROOT / "CONTRIBUTING.md", *DOCS]
    texts = [page.read_text(encoding="utf-8") for page in pages]
    assert sum(len(text.split()) for text in texts if not text.startswith(MARK)) <= 32_000


@pytest.mark.parametrize("page", ["CONTRIBUTING.md", "docs/architecture.md"])
def test_the_paths_that_a_programmer_is_sent_to_exist(page):
    paths = re.findall(r"`([\w.]+/[\w./*-]*)`", prose(ROOT / page))
    assert len(paths) > 10
    assert [path for path in paths if not any([*ROOT.glob(path), *ROOT.glob(f"interpreter/{path}")])] == []


def test_the_site_lists_every_page():
    listed = re.findall(r"\S+\.md", (ROOT / "mkdocs.yml").read_text(encoding="utf-8"))
    assert sorted(ROOT / "docs" / name for name in listed) == DOCS
