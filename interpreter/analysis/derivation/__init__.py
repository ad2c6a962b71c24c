"""The steps by which one value was worked out."""
