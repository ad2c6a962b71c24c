"""Each dollar against its clause, and against a statement: `ledger` and `reconcile`."""
