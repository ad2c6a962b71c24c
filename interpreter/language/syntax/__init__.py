"""Formula text to a syntax tree: the grammar, the parser, and forms that are rewritten as they are read."""
