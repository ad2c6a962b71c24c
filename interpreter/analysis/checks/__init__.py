"""One module for each warning about an evaluation. CONTRIBUTING.md shows how to add one."""
