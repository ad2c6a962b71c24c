"""Text to exact numbers, dates and names, a column at a time."""
