"""Reads the notices that amend the rules, from text, Word or PDF, with their mark-up."""
