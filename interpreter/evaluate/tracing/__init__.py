"""The tracing evaluator, which works one value and keeps every step."""
