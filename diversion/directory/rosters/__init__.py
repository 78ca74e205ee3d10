"""Hospitals and staff, from and to tables."""
