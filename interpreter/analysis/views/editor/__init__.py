"""What a text editor asks of a rule file or draft. It knows no protocol."""
