"""Puts amendments and drafts in legal order, and gives the rulebook for each era."""
