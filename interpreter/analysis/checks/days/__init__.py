"""Checks of the days and subjects that a question covers. Each takes an `Evaluation`."""
