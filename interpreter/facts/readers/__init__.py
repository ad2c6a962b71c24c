"""One reader for each kind of file, and telling which kind a file is."""
