"""Requests, signatures and duties, which change together."""
