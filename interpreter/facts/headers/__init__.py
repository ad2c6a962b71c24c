"""Finds a table's header and totals rows, and matches headings to declared columns."""
