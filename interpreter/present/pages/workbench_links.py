"""Where names lead in the workbench, which has a page for nearly all of them."""

from collections.abc import Mapping

from attrs import evolve, frozen

from ...analysis.derivation.steps import Step
from ...analysis.views.outline import Outline
from ..layouts.revisions import REVISED_INPUT, REVISED_ROW
from .links import Given, Links, address, parameter


@frozen(kw_only=True)
class WorkbenchLinks(Links):
    """`path` and `given` are the page's own address. `moment` is when its figures are about, if known.

    The other pages know nothing of a draft that is being typed, nor of the rows that it is tried on. So
    while it `is_drafting`, no row is a link, and only the `clauses` that the rulebook has are.
    """

    book: Outline
    path: str
    given: Given
    moment: str
    side: int = 0
    is_drafting: bool

    def clause(self, clause: str, commenced: str = "") -> str:
        if self.is_drafting:
            return address(f"/rules/{clause}") if clause in self.clauses else ""
        at = self.text("at") or self.book.at or (self.moment and max(self.moment, commenced))
        return address(f"/rules/{clause}", {"at": at})

    def instrument(self, amendment: str) -> str:
        is_known = any(each.id == amendment for each in self.book.instruments)
        return address(f"/instrument/{amendment}") if is_known else ""

    def changed(self, path: str | None = None, **given: str) -> str:
        """The same question, with some of it changed, perhaps on another page."""
        return address(path or self.path, {**self.given, **given})

    def narrowed(self, keys: Mapping[str, str]) -> str:
        if self.path == "/reconcile":
            return self.changed("/reconcile/difference", **keys)
        if self.path == "/comply":
            return self.changed("/comply/subject", clause="", **keys)
        page = "/revised" if self.path == "/revised/moved" else self.path
        if page == "/revised" and REVISED_INPUT in keys:
            return self.changed("/revised/moved", **{"full": "", REVISED_ROW: "", **keys})
        is_known = all(key in self.book.keys and keys[key] for key in keys)
        if page.startswith("/instrument/") and is_known:
            return self.changed(**self._chosen(keys))
        if page not in ("/audit", "/revised/audit", "/compare", "/revised") or not is_known:
            return ""
        return self.changed(page, **{REVISED_INPUT: "", REVISED_ROW: "", **self._chosen(keys)})

    def deeper(self, step: Step) -> str:
        """The page of one step of a derivation."""
        if step.kind != "amount" or self.path not in (
            "/audit",
            "/revised/audit",
            "/comply",
            "/comply/subject",
        ):
            return ""
        if not set(step.keys) <= set(self.book.keys):
            return ""
        path = self.path if self.path == "/revised/audit" else "/audit"
        return address(path, {"amount": step.name, "at": self.text("at"), **self._chosen(step.keys)})

    def row(self, step: Step) -> str:
        if self.is_drafting:
            return ""
        is_revised = self.path == "/revised/audit" or (self.path == "/revised" and self.side)
        path = "/revised/input" if is_revised else "/input"
        return address(path, {"name": step.name, "key": list(step.keys.values())})

    def under(self, side: int) -> "WorkbenchLinks":
        """For one side of a comparison."""
        given, moment = {**self.given, "at": self.text("after" if side else "before")}, self.moment
        if not side:
            eves = (each.eve for each in self.book.instruments if self.path == f"/instrument/{each.id}")
            moment = next(eves, moment)
        return evolve(self, side=side, given=given, moment=moment)

    def about(self, amount: str) -> "WorkbenchLinks":
        """For the part of a page that is about one of several amounts."""
        return evolve(self, given={**self.given, "amount": amount})

    @property
    def narrowing(self) -> dict[str, list[str]]:
        """Each key that the address narrows by, in the order that they were chosen."""
        keys = {parameter(key): key for key in self.book.keys}
        return {
            keys[name]: each
            for name, each in self.given.items()
            if name in keys and each and isinstance(each, list)
        }

    def trail(self) -> list[tuple[str, str]]:
        """The way back up: the whole, and then each narrowing."""
        chosen = self.narrowing
        labels = ["All", *(", ".join(values) for values in chosen.values())]
        return [
            (label, self.changed(None, full="", **dict.fromkeys(map(parameter, [*chosen][depth:]), "")))
            for depth, label in enumerate(labels)
        ]

    def _chosen(self, keys: Mapping[str, str]) -> dict[str, str]:
        """Those that are keys of the rulebook, as an address names them."""
        return {parameter(key): text for key, text in keys.items() if key in self.book.keys}

    def text(self, name: str) -> str:
        """One of the page's own parameters, or ""."""
        return str(self.given.get(name, ""))
