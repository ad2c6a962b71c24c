"""Splits an amount into labelled lines that add up to it."""
