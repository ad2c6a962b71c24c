import subprocess
import sys

import pytest
import wemrules
from support import ROOT, amendment_yaml
from wemrules.language.formula import Formula
from wemrules.language.syntax import parse_cache
from wemrules.language.syntax.parse_cache import parsed
from wemrules.language.syntax.parser import parse
from wemrules.timeline.selection import timeline_of

ONE, TWO = (Formula("fee", f"fee: $ = {n} $", is_bundled=True) for n in (1, 2))


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path))
    monkeypatch.setattr(parse_cache, "_TREES", {})
    return tmp_path / "wemrules"


def as_a_new_process(formula):
    parse_cache._TREES.clear()
    return parsed(formula)


def test_every_bundled_formula_comes_back_as_it_was_parsed(folder, monkeypatch):
    formulas = [each for version in timeline_of(None).library.versions for each in version.formulas]
    expected = [repr(parse(each)) for each in formulas]
    assert [repr(parsed(each)) for each in formulas] == expected
    monkeypatch.setattr(parse_cache, "_parse", None)
    assert [repr(as_a_new_process(each)) for each in formulas] == expected


def test_the_words_of_a_draft_are_not_kept(folder):
    draft = amendment_yaml(
        "D", {"6.17.6(e)(ii)": "ncs_energy_price(f: Facility, t: Interval): $/MWh = 7654321 $/MWh"}
    )
    timeline_of(wemrules.Rules(drafts=wemrules.Draft(draft))).latest.definition("DIP")
    kept = b"".join(path.read_bytes() for path in folder.glob("formula-*"))
    assert b"ncs_payment" in kept
    assert b"7654321" not in kept


@pytest.mark.parametrize("damage", ["emptied", "cut short", "altered", "swapped"])
def test_a_damaged_file_is_made_again(folder, damage):
    parsed(ONE), parsed(TWO)
    own, other = (folder / parse_cache._name(each.text) for each in (ONE, TWO))
    sound = own.read_bytes()
    altered = sound.replace(b"fee", b"fie")
    own.write_bytes(
        {"emptied": b"", "cut short": sound[:-9], "altered": altered, "swapped": other.read_bytes()}[damage]
    )
    found = as_a_new_process(ONE)
    assert (found.name, found.body.value) == ("fee", 1)
    assert own.read_bytes() == sound


def test_a_tree_from_other_code_is_not_used(folder, monkeypatch):
    parsed(ONE)
    monkeypatch.setattr(parse_cache, "_hash_of_language", lambda: "changed")
    monkeypatch.setattr(parse_cache, "_parse", lambda _: parse(TWO))
    assert as_a_new_process(ONE).body.value == 2


def test_a_folder_that_cannot_be_made_costs_only_time(folder):
    folder.write_text("a file is in the way")
    assert parsed(ONE).body.value == as_a_new_process(ONE).body.value == 1


@pytest.mark.slow
def test_a_second_run_does_not_load_the_parser(folder, example_facts):
    script = "import sys, wemrules; print(wemrules.run('6.17.6', sys.argv[1]).total, 'lark' in sys.modules)"
    first, second = (
        subprocess.check_output([sys.executable, "-c", script, example_facts], text=True).split()
        for _ in range(2)
    )
    assert (first[1], second) == ("True", [first[0], "False"])


@pytest.mark.slow
def test_a_checkout_and_the_installed_package_share_a_folder(folder, example_facts):
    # A checkout's cli.py imports the same files under another name, and so has other classes.
    installed = [sys.executable, "-c", "from wemrules.commands import main; main()"]
    checkout = [sys.executable, ROOT / "cli.py"]
    arguments = "run", "6.17.6", "--facts", example_facts, "--by", "participant"
    shown = {subprocess.check_output([*command, *arguments]) for command in (installed, checkout, installed)}
    assert len(shown) == 1
