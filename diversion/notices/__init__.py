"""Written notices and reports."""
