"""How sure we are of the law: what each rival reading would change."""
