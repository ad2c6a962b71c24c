"""The pages on which an amendment is drafted, tried and sent."""
