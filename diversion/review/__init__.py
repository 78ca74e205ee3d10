"""History and hours."""
