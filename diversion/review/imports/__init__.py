"""Bringing in the diversions that other boards recorded."""
