"""What the readers give and the evaluators see, and the settings in `sources.yaml`."""
