"""Evaluates a scope into lines and totals."""
