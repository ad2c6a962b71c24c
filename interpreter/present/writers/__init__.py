"""One writer for each format. A writer knows every kind of block, and no kind of result."""
