"""Records of a question and its answer, and `verify`."""
