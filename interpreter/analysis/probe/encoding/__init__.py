"""Formulas and unknown facts as terms for the solver."""
