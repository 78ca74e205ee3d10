"""The past: history, hours, and the records that other boards kept."""
