"""Finds which file or sheet holds each table."""
