"""The questions that users ask of rules and facts."""
