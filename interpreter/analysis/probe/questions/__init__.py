"""What the solver is asked: whether versions differ, claims hold and branches can be reached."""
