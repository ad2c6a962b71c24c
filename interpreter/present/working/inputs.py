"""What each input may be changed to. Any other edit spoils the result, so that it is never a wrong figure."""

from collections import Counter, defaultdict
from collections.abc import Hashable, Iterator

from ...analysis.scope.model import Scope
from ...language.calendar import DAY
from ...language.periods import CALENDAR_NAMES
from ...language.types import Kind, Type
from ..writers.sheets import Validation
from .grid import INPUTS, NAMED, VALUE_COLUMN, Grid, GridRow
from .live import number_text

NAMES = "Names"
CHECK_COLUMN = "H"
_EXACT_COLUMN = "E"
_UNOPENED = "Held: it may also feed a part that is not worked here, so any change gives #N/A."
_TIED = "Held: another input rests on the same row or cell, so any change gives #N/A."
_OURS = "Held: the working does not follow a change to it, so any change gives #N/A."
# From March 1900 to the end of 9999, on which spreadsheets agree.
_SERIALS = 61, 2_958_465


def hold_selection(grid: Grid, scope: Scope, *, is_narrowed: bool) -> None:
    """Holds the facts that chose which values are counted, and under which rules."""
    schema, narrowing = grid.schema, scope.narrowing
    entities = [each for each in scope.definition.signature[:-1] if each.kind is Kind.ENTITY]
    is_one_value = all(len(narrowing.entities.get(each, ())) == 1 for each in entities) and (
        scope.period is None or len(scope.periods()) == 1
    )
    for era in scope.eras:
        own = scope.context.timeline.book(era).definition(scope.amount.names[era])
        grid.hold(own.moment, None if is_one_value else own.guard)
    if is_narrowed or set(narrowing.entities) - set(entities):
        grid.held.update(schema.facts[x.belongs_to] for x in schema.entities.values() if x.belongs_to)


class InputChecks:
    """`formulas` has a test for each input. `names` are the rows that list what each kind of name may be."""

    def __init__(self, grid: Grid) -> None:
        self.grid, self.names = grid, list[list[str]]()
        self._ranges: dict[Type, str] = {}
        self._cells: dict[str, list[range]] = defaultdict(list)
        tied = set(_tied(grid.sheets[INPUTS]))
        self.formulas = {row: self._check(row, row in tied) for row in grid.sheets[INPUTS]}

    @property
    def all_pass(self) -> str:
        """A check that is an error, or has been cleared, does not pass."""
        count = len(self.formulas)
        return (
            f'COUNTIF({INPUTS}!{CHECK_COLUMN}2:{CHECK_COLUMN}{count + 1},"yes")={count}' if count else "TRUE"
        )

    def validations(self) -> Iterator[Validation]:
        for choices, runs in self._cells.items():
            yield Validation(
                cells=[f"{VALUE_COLUMN}{run[0]}:{VALUE_COLUMN}{run[-1]}" for run in runs],
                kind="list" if choices else "custom",
                formula=choices or f'{CHECK_COLUMN}{runs[0][0]}="yes"',
                message="This input cannot take that value, so Result will be #N/A. See the row's notes.",
            )

    def _check(self, row: GridRow, is_tied: bool) -> str:
        assert row.live is not None
        cell, type_, choices = f"{VALUE_COLUMN}{row.number}", row.live.type, ""
        held = _TIED if is_tied else self._why_held(row)
        row.note(held)
        if type_.kind is Kind.BOOLEAN:
            allowed = [row.live.value] if held else [True, False]
            either = ",".join(f"{cell}={str(each).upper()}" for each in allowed)
            test = f"AND(NOT(ISBLANK({cell})),NOT(ISTEXT({cell})),OR({either}))"
        elif type_.kind in NAMED and held:
            test = f"EXACT({cell},{_EXACT_COLUMN}{row.number})"
        elif type_.kind in NAMED:
            choices = self._names_of(type_)
            test = f"SUMPRODUCT(--EXACT({choices},{cell}))>0"
        else:
            limits = ",".join(self._limits(row, cell, is_held=bool(held))) or "TRUE"
            test = f"IF(AND(ISNUMBER({cell}),NOT(ISLOGICAL({cell}))),AND({limits}),FALSE)"
        runs = self._cells[choices]
        first = runs.pop().start if runs and runs[-1].stop == row.number else row.number
        runs.append(range(first, row.number + 1))
        return f'IF(IFERROR({test},FALSE),"yes","no")'

    def _why_held(self, row: GridRow) -> str:
        assert row.live is not None
        if not row.live.varies or row.live.type.kind in (Kind.PERIOD, Kind.TEXT, Kind.UNKNOWN):
            return _OURS
        source: Hashable = row.name
        if (fact := row.fact) is not None:
            if fact.column and fact.column.name == fact.table.in_force_while:
                return _OURS
            source = fact.column or fact.table.name
        return _UNOPENED if self.grid.holds_all or source in self.grid.held else ""

    def _limits(self, row: GridRow, cell: str, *, is_held: bool) -> Iterator[str]:
        assert row.live is not None
        kind, column = row.live.type.kind, row.fact and row.fact.column
        if is_held:
            ours = self.grid.number(row.live.value, row.live.type)
            yield f"ABS({cell}-({number_text(ours)[0]}))<={abs(float(ours)) * 1e-14:.1E}"
        elif kind is Kind.NUMBER:
            if column and column.least is not None:
                row.note(f"It is at least {number_text(column.least)[0]}.")
                yield f"{cell}>={number_text(column.least)[0]}"
            if column and column.most is not None:
                row.note(f"It is at most {number_text(column.most)[0]}.")
                yield f"{cell}<={number_text(column.most)[0]}"
        else:
            first, last = (0, f"{DAY - 1}/{DAY}") if kind is Kind.CLOCK else _SERIALS
            yield f"{cell}>={first},{cell}<={last}"
            if kind is Kind.DATE:
                yield f"{cell}=INT({cell})"

    def _names_of(self, type_: Type) -> str:
        if type_ not in self._ranges:
            context, first = self.grid.context, len(self.names) + 2
            if type_.kind is Kind.ENTITY:
                names = context.facts.members(type_.name)
            else:
                names = CALENDAR_NAMES.get(type_.name) or context.schema.enumerations[type_.name]
            self.names += ([type_.name, name] for name in names)
            self._ranges[type_] = f"{NAMES}!$B${first}:$B${len(self.names) + 1}"
        return self._ranges[type_]


def _tied(rows: list[GridRow]) -> Iterator[GridRow]:
    """Inputs that a change to the facts would move together, though each has a cell of its own."""
    of_row, of_cell = defaultdict(list), defaultdict(list)
    for row in rows:
        if row.fact is not None and row.live is not None:
            of_row[row.fact.table.name, row.fact.keys].append((row, row.fact))
            if row.fact.origin is not None:
                of_cell[row.name, row.fact.origin, row.live.value].append(row)
    yield from (row for same in of_cell.values() if len(same) > 1 for row in same)
    for group in of_row.values():
        # The column None stands for the whole row.
        counts = Counter(fact.column for _, fact in group)
        absent = {fact.column for _, fact in group if fact.is_absent}
        for row, fact in group:
            if fact.is_presence:
                related = len(group) if fact.column is None else counts[fact.column] + counts[None]
                if related > 1:
                    yield row
            elif absent & {None, fact.column}:
                # To give a value that was absent would also change whether it is there.
                yield row
