"""A synthetic notice for the market stall's rules, as Markdown and as Word, and LibreOffice to convert it."""

import re
import shutil
import subprocess
import zlib

import pytest
from support import SHOP, write_files

needs_office = pytest.mark.skipif(shutil.which("soffice") is None, reason="LibreOffice is not installed")
W = 'xmlns:w="http://schemas.openxmlformats.org/wordprocessingml/2006/main"'

RULES = """
format: 1
provisions:
  1.1.1:
    summary: An owner is paid for each shop's sales.
    evidence: legible
    formula: |
      payment(o: Owner, d: Day): $ =
        sum of sale(s, d) + extra(s, d) for s in Shop where owner(s, d) is o and sold(s, d)
  1.1.1(a):
    summary: A sale is weight by price.
    evidence: legible
    formula: "sale(s: Shop, d: Day): $ where sold(s, d) = weight(s, d) * price(d)"
  1.1.1(b):
    summary: The bonus is added.
    evidence: legible
    formula: "extra(s: Shop, d: Day): $ where sold(s, d) = bonus(s, d)"
  1.2.1:
    summary: The price is fixed.
    evidence: legible
    formula: "price(d: Day): $/kg = 2 $/kg"
  1.3.1: {summary: Scales are inspected., evidence: legible}
  1.4.1: {summary: Stalls are swept., evidence: legible}
  Market Day: {summary: A day of trading., evidence: legible}
"""
HEADING = [
    "AMENDING RULES SR_2020_01 MADE ON 3 February 2020",
    "These Amending Rules commence at 2.30pm on 1 March 2020",
]
FILLER = (
    "The Warden keeps a note of each stall that is open, and shows that note to any Owner who asks for it. "
)
# ruff: noqa: E501
# Each is a number, its depth in Word's automatic list (or None if it is typed), and its words.
CLAUSES = [
    ("1.1.1.", None, "An Owner is paid, for each Shop, the sum of:"),
    ("(a)", 0, "the weight sold multiplied by the price in clause 1.2.1; and"),
    ("(b)", 0, "any bonus[- agreed by word of mouth-]{+ that is+}:"),
    ("i.", 1, "{+agreed in writing; and+}"),
    ("ii.", 1, "{+no more than $50.+}"),
    (
        "1.2.1.",
        None,
        "The price is [-$2-]{+$3+} for each kilogram of well-washed produce, weighed as required by clause 1.4.1.",
    ),
    ("1.2.2.", None, FILLER * 45),
    (
        "[-1.3.1.-]",
        None,
        "[-The Warden inspects every set of scales once in each month, and may seal any that is found to weigh short.-]",
    ),
    ("1.4.1.", None, "An Owner sweeps the stall before leaving, as clause 9.9.9 describes."),
    (
        "{+1.5.1.+}",
        None,
        "{+An Owner who is refused a stall may ask the Warden for reasons, which must be given within 10 days of the asking.+}",
    ),
    ("", None, "Market Day: A [-week-]day on which the market opens."),
]


def stall_rules(folder):
    files = {"rulebook/shop.yaml": SHOP, "rulebook/rules.yaml": RULES}
    facts = {
        "facts/shops.csv": "shop,owner\nNORTH,ANNA\n",
        "facts/sales.csv": "shop,day,weight\nNORTH,2020-02-03,10\nNORTH,2020-03-02,10\n",
    }
    return write_files(folder, files | facts)


def write_markdown(path, clauses=CLAUSES, heading=HEADING):
    text = "\n\n".join([*heading, *(f"{number} {words}".strip() for number, _, words in clauses)])
    for mark, markdown in (("[-", "~~"), ("-]", "~~"), ("{+", "<u>"), ("+}", "</u>")):
        text = text.replace(mark, markdown)
    path.parent.mkdir(exist_ok=True)
    path.write_text(text, encoding="utf-8")
    return path


def runs_xml(words, *, tracked):
    xml = ""
    for piece in filter(None, re.split(r"(\[-.*?-\]|\{\+.*?\+\})", words)):
        tag = {"[-": "del", "{+": "ins"}.get(piece[:2])
        element = "delText" if tracked and tag == "del" else "t"
        opening = f'<w:{element} xml:space="preserve">'
        text = (piece[2:-2] if tag else piece).replace("\t", f"</w:{element}><w:tab/>{opening}")
        look = {"del": "<w:strike/>", "ins": '<w:u w:val="single"/>'}.get(None if tracked else tag, "")
        run = f"<w:r><w:rPr>{look}</w:rPr>{opening}{text}</w:{element}></w:r>"
        xml += f'<w:{tag} w:id="1" w:author="Synthetic">{run}</w:{tag}>' if tag and tracked else run
    return xml


def write_word(path, clauses=CLAUSES, *, tracked=False, heading=HEADING):
    import docx
    from docx.oxml import parse_xml

    file = docx.Document()
    file.sections[0].header.paragraphs[0].text = "Stall Rules, as amended in 2020"
    file.sections[0].footer.paragraphs[0]._p.append(
        parse_xml(f'<w:fldSimple {W} w:instr="PAGE"><w:r><w:t>1</w:t></w:r></w:fldSimple>')
    )
    levels = "".join(
        f'<w:lvl w:ilvl="{at}"><w:start w:val="1"/><w:numFmt w:val="{form}"/><w:lvlText w:val="{text}"/>'
        f'<w:pPr><w:ind w:left="{720 * (at + 2)}" w:hanging="720"/></w:pPr></w:lvl>'
        for at, (form, text) in enumerate([("lowerLetter", "(%1)"), ("lowerRoman", "%2.")])
    )
    numbering = file.part.numbering_part.element
    numbering.insert(0, parse_xml(f'<w:abstractNum {W} w:abstractNumId="90">{levels}</w:abstractNum>'))
    for text in heading:
        file.add_paragraph(text)
    for number, depth, words in clauses:
        if depth is None:
            listed = numbering.add_num(90)
            listed.add_lvlOverride(0).add_startOverride(1)
            own, words = "", f"{number}\t{words}".strip()
        else:
            own = f'<w:numPr><w:ilvl w:val="{depth}"/><w:numId w:val="{listed.numId}"/></w:numPr>'
        if tracked and re.fullmatch(r"(\[-((?!-\]).)*-\]\s*)+|(\{\+((?!\+\}).)*\+\}\s*)+", words):
            own += f'<w:rPr><w:{"del" if words[0] == "[" else "ins"} w:id="2" w:author="Synthetic"/></w:rPr>'
        paragraph = parse_xml(f"<w:p {W}><w:pPr>{own}</w:pPr>{runs_xml(words, tracked=tracked)}</w:p>")
        file.element.body.sectPr.addprevious(paragraph)
    file.save(path)
    return path


def saved_by_office(paths, suffix, folder):
    """Each file, opened in LibreOffice and saved into the folder."""
    profile = f"-env:UserInstallation={(folder.parent / 'profile').as_uri()}"
    command = ["soffice", profile, "--headless", "--convert-to", suffix, "--outdir", folder, *paths]
    subprocess.run(command, check=True, capture_output=True, timeout=300)
    return [folder / f"{path.stem}.{suffix}" for path in paths]


def write_pdf(path, *pages, packed=False, entries=""):
    """Each page is its drawing commands. The font is Courier, whose letters are 0.6 em wide.

    `entries` go in each page's dictionary, as its annotations do.
    """
    kids = " ".join(f"{4 + 2 * at} 0 R" for at in range(len(pages)))
    objects = [b"<</Type/Catalog/Pages 2 0 R>>", f"<</Type/Pages/Count {len(pages)}/Kids[{kids}]>>".encode()]
    objects.append(b"<</Type/Font/Subtype/Type1/BaseFont/Courier>>")
    for at, page in enumerate(pages):
        data = zlib.compress(page.encode()) if packed else page.encode()
        own = f"/MediaBox[0 0 600 800]/Resources<</Font<</F 3 0 R>>>>/Contents {5 + 2 * at} 0 R{entries}"
        objects.append(f"<</Type/Page/Parent 2 0 R{own}>>".encode())
        objects.append(
            b"<</Length %d%s>>\nstream\n%s\nendstream" % (len(data), b"/Filter/FlateDecode" * packed, data)
        )
    body, table = b"%PDF-1.4\n", b""
    for number, each in enumerate(objects, 1):
        table += b"%010d 00000 n \n" % len(body)
        body += b"%d 0 obj\n%s\nendobj\n" % (number, each)
    count = len(objects) + 1
    end = b"xref\n0 %d\n0000000000 65535 f \n%strailer\n<</Size %d/Root 1 0 R>>\nstartxref\n%d\n%%%%EOF\n"
    path.write_bytes(body + end % (count, table, count, len(body)))
    return path


def text(y, words, size=10, x=60):
    return f"BT /F {size} Tf {x} {y} Td ({words}) Tj ET\n"


def rule(y, first, stop):
    """Under or through the characters from `first` up to `stop`."""
    return f"{60 + 6 * first} {y} m {60 + 6 * stop} {y} l S\n"
