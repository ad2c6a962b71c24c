"""A document and its blocks. Each writer matches every block, so mypy names any that lacks a new one."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import TYPE_CHECKING, Any, Literal, TypeAlias

from attrs import field, frozen

from ...language.diagnostics import Diagnostic
from ...timeline.findings import Finding
from ...timeline.markup import Redline
from .spans import ExactValue, Phrase
from .tables import DataSheet, RowTable

if TYPE_CHECKING:
    from ...analysis.browse.redline import Revision
    from ...analysis.browse.references import References
    from ...analysis.compare.diff_result import Diff
    from ...analysis.derivation.steps import Step
    from ...analysis.views.amount_summary import Series
    from ...analysis.views.assumptions import Wording

Tone = Literal["plain", "aside", "note", "caution"]


@frozen
class Paragraph:
    """An `aside` is less important. A `note` stands out, and a `caution` more so.

    In plain text, the lines after the first are indented by `hanging` spaces.
    """

    text: Phrase
    tone: Tone = "plain"
    hanging: int = 0


@frozen
class QuotedWords(Paragraph):
    """An instrument's own words, with their marks. Plain text puts `edge` before each line."""

    edge: str = "│ "


@frozen(kw_only=True)
class MarkedParagraph(Paragraph):
    """A paragraph of an instrument, `level` parts deep. One that `is_head` begins with its full reference.

    Its marks are changes that can be accepted or rejected if it `is_tracked`, and otherwise only shown.
    """

    pieces: Redline
    level: int = 0
    is_head: bool = False
    is_tracked: bool = True


@frozen
class ItemList:
    heading: str
    entries: Sequence[Phrase]
    tone: Tone = "plain"


@frozen
class Terms:
    """Labels, each with its text. A page gives a capital to a string, but not to a tuple of spans."""

    entries: Sequence[tuple[str, Phrase]]


@frozen
class Headline:
    """`name` is what it is called where it stands far from the title."""

    label: str
    figure: ExactValue
    name: str = ""


@frozen
class Headlines:
    """The few figures that are the answer. `days` are the first and last that they cover."""

    figures: Sequence[Headline]
    unit: str
    days: Sequence[str] = ()


@frozen
class Warnings:
    texts: Sequence[str]


@frozen
class Diagnostics:
    diagnostics: Sequence[Diagnostic]
    with_places: bool = True


@frozen
class FindingList:
    """Those that `are_warnings` fail no check."""

    findings: Sequence[Finding]
    are_warnings: bool = False


@frozen
class Preformatted:
    lines: Sequence[str]


@frozen
class Redlines:
    """`commences` is a date that the reader has been told already."""

    revisions: Sequence["Revision"]
    commences: str = ""
    has_headings: bool = True


@frozen
class Wordings:
    """Provisions as they were worded. `references` finds what their formulas name."""

    wordings: Sequence["Wording"]
    references: "References"


@frozen
class DerivationTree:
    """One value in a few sentences or, if it `is_full`, with every branch and formula. A page holds both.

    `quoted` are a notice's words, by amendment and clause. One that `is_breach` traces a failed requirement.
    """

    step: "Step"
    is_open: bool = True
    is_full: bool = False
    is_breach: bool = False
    quoted: Mapping[tuple[str, str], str] = field(factory=dict)


@frozen
class SideBySide:
    """The two derivations of one value, and where they part."""

    diff: "Diff"


@frozen
class PeriodChart:
    """An amount in each period. A format that cannot draw it lists its figures."""

    amount: str
    series: "Series"
    unit: str
    places: int


@frozen
class ReceiptCopy:
    """`receipt` is as JSON holds it, and `strays` are the inputs that it does not say the way to."""

    receipt: Mapping[str, Any]
    strays: Sequence[str]


@frozen
class Section:
    """One with no blocks is left out."""

    heading: Phrase
    blocks: Sequence["DocumentBlock"]


@frozen
class Folded:
    """Blocks behind a summary, in a format that can fold them away. Others show them all."""

    summary: Phrase
    blocks: Sequence["DocumentBlock"]
    is_open: bool = False


@frozen
class Together:
    """Blocks that are not to be parted, by a blank line or by the end of a printed page."""

    blocks: Sequence["DocumentBlock"]


@frozen
class Indented(Together):
    """The same, indented under what comes before them."""


@frozen
class Abreast:
    """Blocks that stand beside one another where there is room."""

    blocks: Sequence["DocumentBlock"]


@frozen
class InFull:
    """What only a format with room for every row holds, as a workbook has. It is not worked out otherwise."""

    sheet: Callable[[], DataSheet]


@frozen
class Excerpt:
    """What a format shows if it has no room for what is `InFull`. It is not worked out otherwise."""

    blocks: Callable[[], Sequence["DocumentBlock"]]


DocumentBlock: TypeAlias = (
    Paragraph
    | ItemList
    | Terms
    | Headlines
    | Warnings
    | Diagnostics
    | FindingList
    | Preformatted
    | RowTable
    | Redlines
    | Wordings
    | DerivationTree
    | SideBySide
    | PeriodChart
    | ReceiptCopy
    | Section
    | Folded
    | Together
    | Abreast
    | InFull
    | Excerpt
)


@frozen(kw_only=True)
class ResultDocument:
    """`lead` and `terms` stand under the title. `rulebook` is the title of the rules that it is about."""

    title: str
    blocks: Sequence[DocumentBlock]
    lead: str = ""
    terms: Sequence[tuple[str, Phrase]] = ()
    rulebook: str = ""


# What a layout returns. Blocks alone have no title.
Layout: TypeAlias = ResultDocument | Iterable[DocumentBlock]


def paragraphs(*texts: str) -> list[Paragraph]:
    """One for each text that is not empty."""
    return [Paragraph(text) for text in texts if text]


def labelled(label: str, *texts: str) -> list[Paragraph]:
    """The same, with a label such as `Note: ` that stands clear of each text's lines."""
    return [Paragraph(label + text, hanging=len(label)) for text in texts if text]


def entry(heading: str, *details: DocumentBlock, hanging: int = 4) -> Together:
    """One item of a listing: a line that names it, and its details beneath."""
    return Together([Paragraph(heading, hanging=hanging), Indented(details)])
