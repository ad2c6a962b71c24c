"""The outcome of `comply` as rows."""

from collections.abc import Iterator

from ..analysis.checking.comply import Compliance
from .records import DataWriter, data_writer, record_rows

COLUMNS = ("clause", "requirement", "amendment", "evidence", "status", "subject", "due", "done", "missing")


def compliance_rows(compliance: Compliance) -> Iterator[list[str]]:
    return record_rows(compliance.outcomes, COLUMNS)


def compliance_data(compliance: Compliance) -> DataWriter:
    return data_writer(COLUMNS, compliance_rows(compliance), compliance.to_dict)
