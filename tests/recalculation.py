"""Has LibreOffice recalculate workings, and reads what it finds."""

import openpyxl
import pytest
from notice_files import saved_by_office


def is_changed(subject):
    """Changes are made to the inputs of these subjects."""
    return subject.partition(",")[0] in ("A", "MILL", "PROGRAMME")


def recalculated(paths, folder, changes=None):
    """openpyxl saves no results, so LibreOffice must work every formula."""
    (folder / "bare").mkdir()
    for name, path in paths.items():
        book = openpyxl.load_workbook(path)
        if changes and name in changes:
            fact, value = changes[name]
            (row,) = [x for x in book["Inputs"] if name_in(x[0].value) == fact and is_changed(x[1].value)]
            row[2].value = value
        book.save(folder / "bare" / f"{name}.xlsx")
    saved = saved_by_office([folder / "bare" / f"{name}.xlsx" for name in paths], "xlsx", folder / "saved")
    return {name: openpyxl.load_workbook(x, data_only=True) for name, x in zip(paths, saved, strict=True)}


def result(book):
    ((sheet, cell),) = book.defined_names["Result"].destinations
    return book[sheet][cell].value


def near(value):
    return pytest.approx(value, rel=1e-11, abs=1e-9) if type(value) in (int, float) else value


def texts(book, sheet):
    return "\n".join(str(cell) for row in book[sheet].values for cell in row if cell is not None)


def name_in(label):
    """It may follow a title, in brackets."""
    return label.split()[-1].strip("()")
