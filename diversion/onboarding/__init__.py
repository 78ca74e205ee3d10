"""Getting a hospital ready: its own policy, what would block a request, and first steps."""
