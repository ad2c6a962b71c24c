"""The account of a result's inputs: what was read, left out and assumed, and what to warn of in that."""
