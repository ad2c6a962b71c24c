"""Checks of the rows that were read and left out. Each takes an `InputAudit`."""
