"""Rule files to the model: declarations, provisions, readings and the register."""
