"""Checks of the rules that were used. Each takes an `Evaluation`."""
