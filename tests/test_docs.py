"""Runs the docs. Each page gets an empty folder, and its blocks run in order.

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

import pytest
import wemrules
from support import ROOT, amendment_yaml, wemrules_command, write_files

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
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


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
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
    links = re.findall(r"\]\((?!https?:)([^)#]+)", BLOCK.sub("", text))
    assert [link for link in links if not (page.parent / link).exists()] == []
