"""Whether rules and facts are in order: `check`, `comply` and `test`."""
