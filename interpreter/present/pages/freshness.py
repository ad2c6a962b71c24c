"""Remembers pages, for just as long as the files behind them stay as they were."""

import os
import time
from collections import OrderedDict
from collections.abc import Callable, Hashable, Iterator
from contextlib import suppress
from functools import partial
from pathlib import Path
from threading import Lock
from typing import Any

from attrs import evolve
from flask import Response

from ...analysis.receipts.hashes import settings_files
from ...analysis.receipts.receipt import choice_of
from ...analysis.receipts.steady_files import file_stamp
from ...facts.discovery.catalogue import settings_beside
from ...facts.source import source_files
from ...language.calendar import as_date
from ...language.diagnostics import WemrulesError, refusal
from ...runtime.project import Project
from ...timeline.loading.readings import correction_files
from ...timeline.selection import Rules, timeline_of
from .visits import Bench, open_bench, with_project_files

_MOST_BYTES, _MOST_TRIES = 64_000_000, 3
# A path, its query, and the state of the drafts and notes, whose changes need no facts read again.
_Asked = tuple[str, bytes, Hashable]


class FreshPages:
    def __init__(self, bench: Bench) -> None:
        self._lock = Lock()
        self._pages: OrderedDict[_Asked, bytes] = OrderedDict()
        self._watch(bench)

    def current(self) -> Bench:
        with self._lock:
            if self._has_changed():
                self._reopen()
            return self.bench

    def answer(self, address: tuple[str, bytes], make: Callable[[Hashable, Bench], Response]) -> Response:
        """Facts are read as they are needed, so a page is made again if a file changed in the meantime.

        `make` is also given a key that is the same only for the same page of the same files.
        """
        for _ in range(_MOST_TRIES):
            bench = self.current()
            asked = *address, _work_stamp(bench)
            with self._lock:
                if asked in self._pages:
                    self._pages.move_to_end(asked)
                    return Response(self._pages[asked])
            response = make((asked, bench.opened), bench)
            with self._lock:
                if self.bench is bench and not self._has_changed():
                    self._keep(asked, response)
                    return response
        raise refusal("the files keep changing", hint="reload this page once they have all been saved")

    def _keep(self, asked: _Asked, response: Response) -> None:
        """A refusal is not kept, as its cause may be a file that is not there to be watched."""
        is_page = response.mimetype == "text/html" and "Content-Disposition" not in response.headers
        if response.status_code == 200 and is_page:
            self._pages[asked] = response.get_data()
        while sum(len(query) + len(page) for (_, query, _), page in self._pages.items()) > _MOST_BYTES:
            self._pages.popitem(last=False)

    def _has_changed(self) -> bool:
        return any(_stamp(path) != stamp for path, stamp in self._stamps.items())

    def _reopen(self) -> None:
        old, started = self.bench, time.time_ns()
        is_amended = any(_stamp(path) != self._stamps[path] for path in self._rule_paths)
        if old.project and not is_amended:
            self._watch(with_project_files(evolve(old, opened=started)))
            return
        rules = _read_again(old.rules) if is_amended else old.rules
        bench = open_bench(rules, *_files_given(old), since=started, project=old.project)
        self._watch(evolve(bench, read_at=time.strftime("%H:%M:%S")))

    def _watch(self, bench: Bench) -> None:
        """A file that changed while the others were being read gets no stamp, and so is read once more."""
        rule_paths = list(_rule_paths(bench.rules))
        stamps = {path: _stamp(path) for path in (*rule_paths, *_fact_paths(bench))}
        late = [path for path in stamps if bench.opened < _changed_at(path) <= time.time_ns()]
        self._stamps: dict[Path, Hashable] = stamps | dict.fromkeys(late)
        self.bench, self._rule_paths = bench, rule_paths
        self._pages.clear()


def _work_stamp(bench: Bench) -> Hashable:
    folders = [bench.project.folder / kind for kind in ("drafts", "notes")] if bench.project else []
    return frozenset((path, file_stamp(path)) for folder in folders for path in folder.glob("*"))


def _changed_at(path: Path) -> int:
    return 0 if os.path.isdir(path) else max(file_stamp(path)[:2], default=0)


def _stamp(path: Path) -> Hashable:
    """Changes when a file does, or when a folder gains or loses a file that is not an editor's own."""
    try:
        return frozenset(filter(_is_users, os.listdir(path)))
    except OSError:
        return file_stamp(path)


def _is_users(name: str) -> bool:
    return not name.startswith((".", "~$"))


def _rule_paths(rules: Rules) -> Iterator[Path]:
    library = timeline_of(rules).library
    for folder in filter(None, (library.folder / "rulebook", library.folder / "amendments", library.notices)):
        yield folder
        yield from (path for path in folder.rglob("*") if _is_users(path.name))
    yield from (Path(each.place.file) for each in library.amendments if each.is_draft)
    yield from map(Path, correction_files(library))


def _fact_paths(bench: Bench) -> Iterator[Path]:
    if bench.project:
        for kind in ("facts", "revised", "statements"):
            yield (folder := bench.project.folder / kind)
            yield from (path for path in folder.rglob("*") if _is_users(path.name))
    # Faulty settings name no files, and are themselves watched.
    with suppress(WemrulesError):
        yield from _named_paths(bench)


def _named_paths(bench: Bench) -> Iterator[Path]:
    for given, facts in ((bench.facts_path, bench.facts), (bench.revised_path, bench.revised)):
        if given and facts:
            root, files = Path(given), source_files(facts)
            yield from (root, *files, settings_beside(root))
            # A pattern in the settings may come to match a new file, in any folder on the way to these.
            top = root if root.is_dir() else root.parent
            others = (file for file in files if file not in (root, settings_beside(root)))
            yield from (up for file in others for up in file.parents if up not in top.parents)
    for path in map(Path, bench.statements.values()):
        yield from (path, settings_beside(path), *settings_files(path))


def _read_again(rules: Rules) -> Rules:
    timeline = timeline_of(rules)
    for draft in timeline.library.amendments:
        if draft.is_draft and not os.path.isfile(draft.place.file):
            raise refusal(
                f"{draft.place.file} is no longer there", hint="put it back, or start again without it"
            )
    return Rules(**_arguments(rules))


def _arguments(rules: Rules) -> dict[str, Any]:
    timeline = timeline_of(rules)
    known = None if timeline.known is None else as_date(timeline.known)
    return choice_of(rules) | {"known_at": known, "notices": timeline.library.notices}


def _files_given(bench: Bench) -> tuple[str | None, str | None, list[str]]:
    if bench.project:
        return None, None, []
    return bench.facts_path, bench.revised_path, [*bench.statements.values()]


def opener(bench: Bench) -> Callable[[], Bench]:
    """Opens the same files afresh, and can be sent to another process."""
    return partial(_opened, _arguments(bench.rules), bench.project, *_files_given(bench))


def _opened(rules: dict[str, Any], project: Project | None, *files: Any) -> Bench:
    started = time.time_ns()
    return open_bench(Rules(**rules), *files, since=started, project=project)
