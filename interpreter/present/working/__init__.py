"""A derivation as a workbook of live formulas, so that it can be redone without trusting us."""
