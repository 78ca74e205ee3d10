"""Who follows which hospitals and categories."""
