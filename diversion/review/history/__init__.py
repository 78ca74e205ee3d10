"""Past requests, read as episodes."""
