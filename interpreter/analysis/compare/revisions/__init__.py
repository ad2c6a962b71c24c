"""Two sets of facts: what was revised, and what each revision does to an amount."""
