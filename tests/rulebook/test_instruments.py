"""The rulebook accounts for all that the instruments name, in its own words."""

import re

import pytest
import wemrules
from support import ROOT, SHARED, needs_shared

pytestmark = needs_shared

NUMBER = r"\d{1,2}\.\d{1,3}[A-Z]{0,2}(?:\.\d+[A-Z]{0,2})?"
NOT_CLAUSES = {"08.00", "0.01"}
LONGEST_SHARED_RUN = 7


def instruments():
    texts = {
        path.stem: path.read_text(encoding="utf-8") for path in (SHARED / "instruments").glob("RC_*.txt")
    }
    assert len(texts) == 4
    return {name: text.replace("ANotwithstanding", "A Notwithstanding") for name, text in texts.items()}


@pytest.mark.slow
def test_every_clause_number_gets_an_answer():
    rules = wemrules.Rules()
    numbers = set(re.findall(rf"(?<![\d.]){NUMBER}", " ".join(instruments().values()))) - NOT_CLAUSES
    found = {number: [each.clause for each in wemrules.provisions(number, rules=rules)] for number in numbers}
    elsewhere = {
        number: clauses
        for number, clauses in found.items()
        if not any(re.match(rf"{re.escape(number)}($|[.(])", clause) for clause in clauses)
    }
    assert len(numbers) > 200
    # Two misprints lead to the entries that point them out.
    assert elsewhere == {"5.2A.4": ["5.2A", "7.6.6(c)"], "2.365": ["Appendix 1(h)(ii)"]}


def printed_clauses(text):
    """Each clause that starts a line, with its text as far as the next."""
    parts = re.split(rf"^[-~ ]*({NUMBER})(?=\.?¹?\s+[~A-Z]|\.$)", text, flags=re.MULTILINE)
    return zip(parts[1::2], parts[2::2], strict=True)


def test_every_printed_clause_has_an_entry_in_its_instrument():
    rules, missing = wemrules.Rules(), set()
    for name, text in instruments().items():
        touched = [each.clause for each in wemrules.provisions(name, rules=rules)]
        for number, _ in printed_clauses(text):
            if not any(re.match(rf"{re.escape(number)}($|[.(])", clause) for clause in touched):
                missing.add((name, number))
    assert missing == set()


@pytest.mark.slow
def test_every_clause_that_ends_blank_is_repealed():
    printed = printed_clauses(instruments()["RC_2010_11"])
    # A clause may be followed by the heading of the next section.
    blank = [n for n, text in printed if re.search(r"\[Blank\]\s*(\n[A-Z][^\n]*\s*)?$", text)]
    rules = wemrules.Rules()
    assert len(blank) > 50
    assert {n for n in blank if wemrules.provisions(n, rules=rules)[0].status != "repealed"} == set()


def word_runs(text):
    words = re.findall(r"[a-z]+", re.sub(r"</?\w+>", " ", text.lower()))
    size = LONGEST_SHARED_RUN + 1
    return {" ".join(words[start : start + size]) for start in range(len(words) - size + 1)}


def test_no_long_run_of_words_is_copied():
    theirs = set().union(*map(word_runs, instruments().values()))
    files = [*(ROOT / "rulebook").rglob("*.yaml"), *(ROOT / "amendments").glob("*.yaml")]
    files += (ROOT / "docs").rglob("*.md")
    # A formula is not prose, and may name the same terms in the same order.
    prose = (re.sub(r"formula: \|\n( {6}.*\n|\n)+", "", file.read_text(encoding="utf-8")) for file in files)
    assert {run for text in prose for run in word_runs(text) & theirs} == set()
