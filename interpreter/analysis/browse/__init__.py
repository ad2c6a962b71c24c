"""Reading the rules without facts: `rules`, `needs` and `history`."""
