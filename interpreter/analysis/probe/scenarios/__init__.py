"""The solver's answers as ordinary tables of facts."""
