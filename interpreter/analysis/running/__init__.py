"""Plans and settles an amount: `run` and `explain`."""
