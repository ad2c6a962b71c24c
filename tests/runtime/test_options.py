import ast
import re

import pytest
import wemrules
from support import ROOT, shop_rulebook, wemrules_command, write_files
from wemrules.runtime.options import naming_flags, option
from wemrules.runtime.threads import in_order

PACKAGE = ROOT / "interpreter"
# These speak only to someone at the command line, or hold the mechanism itself.
EXEMPT = [PACKAGE / "commands", PACKAGE / "present", PACKAGE / "runtime" / "options.py"]
FLAG = re.compile(r"(?<![\w{-])--([a-z]|$)")  # `{--` opens a deletion in a notice


def flags_in(source):
    nodes = list(ast.walk(ast.parse(source)))
    docstrings = {node.value for node in nodes if isinstance(node, ast.Expr)}
    texts = (node.value for node in nodes if isinstance(node, ast.Constant) and node not in docstrings)
    return [text for text in texts if isinstance(text, str) and FLAG.search(text)]


@pytest.mark.slow
def test_no_message_spells_a_flag_itself():
    assert flags_in('"""--a"""\nx = "use --from"\ny = f"--{key}"') == ["use --from", "--"]
    paths = [path for path in PACKAGE.rglob("*.py") if not any(map(path.is_relative_to, EXEMPT))]
    assert [(path.name, text) for path in paths for text in flags_in(path.read_text())] == []


@pytest.fixture
def shop(tmp_path, monkeypatch):
    shop_rulebook(
        tmp_path / "book", {"1": "price(s: Shop, d: Day): $/kg = rate(s, d) + 0 * bonus(s, d) / 1 kg"}
    )
    files = {
        "facts/shops.csv": "shop,owner,rate\nA,ANN,2\nB,ANN,2\n",
        "facts/sales.csv": "shop,day,weight\nA,2020-01-01,10\nB,2020-01-01,3\n",
    }
    monkeypatch.chdir(write_files(tmp_path, files))


@pytest.mark.parametrize(
    "arguments, in_python, words, on_the_command_line",
    [
        ({"start": "soon"}, "`start` needs a day", "--from soon", "--from needs a day"),
        (
            {"start": "2020-02-01", "end": "2020-01-01"},
            '`start="2020-02-01"` is after `end="2020-01-01"`',
            "--from 2020-02-01 --to 2020-01-01",
            "--from 2020-02-01 is after --to 2020-01-01",
        ),
        (
            {"by": "day"},
            'use `by="day,shop"`, or choose one with `only={"shop": ...}`',
            "--by day",
            "use --by day,shop, or choose one with --shop",
        ),
    ],
)
def test_each_reader_is_told_what_they_would_type(shop, arguments, in_python, words, on_the_command_line):
    shown = wemrules_command("run", "1", "--rulebook", "book", "--facts", "facts", *words.split())
    assert on_the_command_line in shown.stderr
    with pytest.raises(wemrules.WemrulesError) as raised:
        wemrules.run("1", "facts", rules=wemrules.Rules("book"), **arguments)
    assert in_python in str(raised.value) and "--" not in str(raised.value)


def test_an_argument_of_rules_says_where_it_goes():
    with pytest.raises(wemrules.WemrulesError, match=r"`Rules\(known_at=\)` needs a date"):
        wemrules.Rules(known_at="soon")


def test_work_on_other_threads_speaks_to_the_same_reader():
    jobs = [lambda: option("end")] * 5
    with naming_flags():
        assert set(in_order(jobs, 2)) == {"--to"}
    assert set(in_order(jobs, 2)) == {"`end`"}
