"""A folder of notices, and the words in them that belong to each provision."""

import re
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping
from functools import lru_cache, partial
from pathlib import Path

from attrs import frozen

from ..language.diagnostics import Diagnostic, WemrulesError, in_words, refusal, warning
from ..runtime.acknowledgements import advice
from ..runtime.options import option
from ..timeline.model import BASE, Library, is_within
from ..timeline.resolving.timeline import legal_order
from .model import SUFFIXES, Notice, Passage
from .style import NoticeStyle, style_of
from .words import marked_words


@frozen
class NoticeFolder:
    """`notices` are by id. `diagnostics` name the files that are not used, and why."""

    notices: Mapping[str, Notice]
    diagnostics: tuple[Diagnostic, ...]

    @property
    def warnings(self) -> tuple[str, ...]:
        return advice(self.diagnostics)["warnings"]


@frozen
class Quotation:
    """What one notice shows of one provision. `source` says where, or why there is nothing to show."""

    source: str
    passages: tuple[Passage, ...] = ()
    doubts: tuple[str, ...] = ()

    def lines(self) -> Iterator[str]:
        yield self.source
        yield from dict.fromkeys(each.direction for each in self.passages if each.direction)
        yield from (f"{each.number} {marked_words(each.pieces)}".strip() for each in self.passages)
        yield from (f"Doubt: {doubt}" for doubt in self.doubts)


Quoter = Callable[..., list[Quotation]]
_unused = partial(warning, code="unused-notice-file")


@lru_cache(maxsize=8)
def folder_of(library: Library) -> NoticeFolder:
    """The notices that the rules were given, which are read when they are first needed."""
    folder = library.notices
    if folder is None:
        return NoticeFolder({}, ())
    if not folder.is_dir():
        raise refusal(f"{option('notices')} needs a folder, and {folder} is not one")
    style = style_of(library)
    # Word keeps mark-up best and text worst, so that is the order of preference.
    paths = sorted(notice_files(folder), key=lambda path: (_preference(path), path))
    notices: dict[str, Notice] = {}
    unused = []
    for path in paths:
        try:
            notice = _read(path, style, path.resolve(), path.stat().st_mtime_ns, path.stat().st_size)
        except WemrulesError as error:
            unused += [_unused(f"{each.message}, so it is not used") for each in error.diagnostics]
            continue
        if not notice.id:
            unused.append(_unused(f"{path} has no heading that gives a notice's id, so it is not used"))
        elif _content(first := notices.setdefault(notice.id, notice)) != _content(notice):
            message = f"{first.path} and {path} are both {notice.id} and read differently; the first is used"
            unused.append(warning(message, code="conflicting-notices", amendments=(notice.id,)))
    # Other files, such as a register, may be kept there. One named after a missing notice was meant as one.
    lacking = [each.id for each in library.amendments if each.id not in notices]
    unused += [
        _unused(f"{path} is not used, as a notice is read only from {in_words(SUFFIXES)} files")
        for path in sorted(set(_visible_files(folder)) - set(paths))
        if not notices or any(_words(name) in _words(path.stem) for name in lacking)
    ]
    if not notices:
        raise refusal(
            f"there is no notice in {folder}",
            details=[each.text for each in unused],
            hint=f"it reads {', '.join(SUFFIXES)}",
        )
    return NoticeFolder(notices, tuple(unused))


@lru_cache(maxsize=256)
def _read(path: Path, style: NoticeStyle, *state: object) -> Notice:
    """Each draft makes a new library, and a PDF is slow to read again. `state` tells if it has changed."""
    from .reading import notice_in  # most commands are given no notices

    return notice_in(path, style)


def notice_files(folder: Path) -> Iterator[Path]:
    suffixes = (*SUFFIXES, ".doc", ".rtf", ".odt")
    return (path for path in _visible_files(folder) if path.suffix.lower() in suffixes)


def _visible_files(folder: Path) -> Iterator[Path]:
    for path in folder.rglob("*"):
        is_hidden = any(name.startswith((".", "~$")) for name in path.relative_to(folder).parts)
        if not is_hidden and path.is_file():
            yield path


def _words(name: str) -> str:
    """In which `SR_2020_01` is found in `Notice sr-2020-01`, but not in `SR_2020_012`."""
    return f" {' '.join(re.findall(r'[a-z]+|[0-9]+', name.lower()))} "


def _preference(path: Path) -> int:
    return (*SUFFIXES, path.suffix.lower()).index(path.suffix.lower())


def _content(notice: Notice) -> object:
    return notice.made, notice.commences, [(x.clause, x.old_words, x.new_words) for x in notice.passages]


def provision_for(clause: str, provisions: Collection[str]) -> str:
    """The innermost provision that holds a passage, or else its clause. A section holds only its heading."""
    while clause not in provisions and "(" in clause:
        clause = clause.rpartition("(")[0]
    return clause


def quotations(library: Library, amendment: str, clause: str, *, standing: bool = False) -> list[Quotation]:
    """What an amendment's notice shows of a provision; nothing if the rules were given no notices.

    With `standing`, wording that has no notice of its own, as the base has none, is shown as the next notice
    to print it found it.
    """
    if library.notices is None:
        return []
    notices = folder_of(library).notices
    own = None if amendment not in notices else _quotation(notices[amendment], clause, library)
    if standing and not (own and own.passages):
        ordered = [each.id for each in sorted(library.amendments, key=legal_order)]
        for later in ordered[ordered.index(amendment) + 1 if amendment in ordered else 0 :]:
            found = _quotation(notices[later], clause, library) if later in notices else None
            if found and found.passages:
                return [Quotation(f"As later printed in {found.source}", found.passages, found.doubts)]
    is_made = any(each.id == amendment and not each.is_draft for each in library.amendments)
    if own is None and amendment != BASE and is_made:
        return [Quotation(f"The folder of notices does not hold {amendment}.")]
    return [own] if own else []


def quoter(library: Library) -> Quoter | None:
    """`quotations` for one library, or None if it has no notices."""
    return None if library.notices is None else partial(quotations, library)


def quoted_text(library: Library, amendments: Iterable[str], clause: str, *, standing: bool = False) -> str:
    """The same for several amendments, as plain text with a line for each passage."""
    names = list(dict.fromkeys(amendments))
    found = (
        x for name in names for x in quotations(library, name, clause, standing=standing and not names[1:])
    )
    return "\n".join(line for each in found for line in each.lines())


@lru_cache(maxsize=8)
def _clauses(library: Library) -> frozenset[str]:
    return frozenset(version.clause for version in library.versions)


def _quotation(notice: Notice, clause: str, library: Library) -> Quotation:
    provisions = _clauses(library) | {clause}
    passages = [x for x in notice.passages if x.clause and provision_for(x.clause, provisions) == clause]
    doubts, is_guessed = [], not passages
    if is_guessed:
        passages = [
            x for x in notice.passages if x.clause and not x.is_placed and is_within(clause, x.clause)
        ]
        doubts.append(f"The number {clause} is not legible here. These are unnumbered words that may be it.")
    if not passages:
        return Quotation(f"{notice.path.name} does not show {clause} under a number that can be read.")
    # An unplaced passage's first doubt is about its number, which has just been said of them all.
    skipped = 1 if is_guessed else 0
    doubts += [doubt for each in passages for doubt in each.doubts[skipped:]]
    if notice.has_lost_markup:
        doubts.append("Mark-up is lost in this notice, so old and new words may run together.")
    source = f"{notice.id} ({notice.path.name}, {passages[0].where}):"
    return Quotation(source, tuple(passages), tuple(dict.fromkeys(doubts)))
