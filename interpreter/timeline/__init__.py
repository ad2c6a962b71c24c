"""Rule files to provisions, and the effective rulebook for any instant."""
