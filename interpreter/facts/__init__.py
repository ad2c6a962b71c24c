"""Files and data frames to typed tables that remember where each value came from."""
