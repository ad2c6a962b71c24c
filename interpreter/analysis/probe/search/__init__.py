"""Looks for facts that meet a condition, from the smallest world up."""
