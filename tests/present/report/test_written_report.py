"""What `report` gives back."""

import wemrules
from market_stall import write_stall


def test_a_written_report_has_its_warnings_as_records(tmp_path):
    folder = write_stall(tmp_path)
    rules = wemrules.Rules(folder / "rules")
    asked = {"amount": "1", "facts": folder / "facts", "rules": rules, "start": "2019-12-01"}
    written = wemrules.report(**asked, out=folder / "report.html")
    assert written.warnings and written.warnings == tuple(each.text for each in written.diagnostics)
    assert written.diagnostics == wemrules.ledger(**asked).diagnostics
