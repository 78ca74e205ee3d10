"""Backups that go from either kind of database into either, and from older versions into newer."""
