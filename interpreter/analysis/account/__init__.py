"""The account of a result's inputs: what was read, left out and assumed."""
