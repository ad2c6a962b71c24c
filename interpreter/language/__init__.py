"""The formula language: grammar, syntax tree, units, type checker and diagnostics."""
