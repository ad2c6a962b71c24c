"""Exact numbers, the column evaluator and the tracing evaluator."""
