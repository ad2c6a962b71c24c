"""Writing and trying an amendment: `draft` and `preview`."""
