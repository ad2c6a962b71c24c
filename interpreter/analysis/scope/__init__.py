"""Decides which days, eras and members a question covers, and records why."""
