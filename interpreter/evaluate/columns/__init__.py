"""The column evaluator, which works a formula over many rows at once."""
