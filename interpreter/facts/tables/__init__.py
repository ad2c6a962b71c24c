"""Validated, indexed tables under the declarations of one rulebook."""
