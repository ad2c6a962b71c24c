"""Resolves names, checks types and units, and finds circles and doubtful wording."""
