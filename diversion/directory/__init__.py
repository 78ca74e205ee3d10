"""Agencies, hospitals, providers, people and their roles."""
