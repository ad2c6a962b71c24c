"""The JSON API that `serve` gives under /api/v1/."""
