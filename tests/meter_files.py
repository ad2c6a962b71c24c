"""Synthetic files for the bundled rulebook's tables, and what is read from them."""

import io
import zipfile
from fractions import Fraction

import wemrules
import xlsxwriter
from wemrules.timeline.loading.rule_files import load_library

LIBRARY = load_library(None)
INTERVAL = LIBRARY.schema.calendar.periods[0]
FACILITIES = (
    "facility,participant,class,loss_factor\nMILL,P,non_dispatchable_load,1\nROOF,P,non_dispatchable_load,1\n"
)
HALF_HOURS = [f"{n // 2:02}:{n % 2 * 30:02}" for n in range(49)]


def opened(folder, files):
    folder.mkdir(exist_ok=True)
    for name, data in ({"facilities.csv": FACILITIES} | files).items():
        (folder / name).write_bytes(data if isinstance(data, bytes) else data.encode())
    return wemrules.Facts(folder)._open(LIBRARY.schema, LIBRARY.layouts)


def readings(facts, table="meter", column="metered_mwh"):
    """By interval, added up over the facilities. A blank is None."""
    found, totals = facts.table(table), {}
    cells, times = found.cells(column), found.cells("trading_interval").values.tolist()
    for row, time in enumerate(map(INTERVAL.text, times)):
        is_blank = cells is None or (cells.blank is not None and cells.blank[row])
        totals[time] = (
            None if is_blank else totals.get(time, 0) + Fraction(int(cells.values[row]), cells.denominator)
        )
    return totals


def day_of(values, date="2011-10-02"):
    return {f"{date} {time}": value for time, value in zip(HALF_HOURS, values, strict=False)}


def channel(suffix, values, *, nmi="NMI0000001", listed=None, serial="M1", unit="kWh", **day):
    head = f"200,{nmi},{listed or suffix},1,{suffix},,{serial},{unit},{1440 // len(values)},\n"
    return head + day_record(values, **day)


def day_record(values, *, date="20111002", quality="A", updated="20111005000000", events=()):
    record = f"300,{date},{','.join(map(str, values))},{'V' if events else quality},,,{updated},\n"
    return record + "".join(f"400,{event},,\n" for event in events)


def nem12(*records):
    return "100,NEM12,201110050000,FROM,TO\n" + "".join(records) + "900\n"


def workbook(change=lambda book: None, **sheets):
    file = io.BytesIO()
    with xlsxwriter.Workbook(file, {"default_date_format": "d/m/yyyy h:mm"}) as book:
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            for line, row in enumerate(rows):
                sheet.write_row(line, 0, row)
        change(book)
    return file.getvalue()


def repacked(data, *, rename=lambda name: name, replace=()):
    file = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(data)) as old, zipfile.ZipFile(file, "w") as new:
        members = {name: old.read(name).decode() for name in old.namelist()}
        for before, after in replace:
            assert any(before in text for text in members.values()), before
            members = {name: text.replace(before, after) for name, text in members.items()}
        for name, text in members.items():
            new.writestr(rename(name), text)
    return file.getvalue()
