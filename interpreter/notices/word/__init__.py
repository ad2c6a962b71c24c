"""Reads Word files. It knows a closed list of elements, and doubts any other."""
