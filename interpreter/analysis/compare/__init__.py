"""The same amount worked two ways, and what moved: `diff`."""
