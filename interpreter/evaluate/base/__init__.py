"""What both evaluators share: exact numbers, operators, the question, and which earlier periods count."""
