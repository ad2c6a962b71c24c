"""Facts that a rulebook ships, and blank tables to fill in."""
