"""Bringing facts and statements into a project, with forms that write their `sources.yaml`."""
