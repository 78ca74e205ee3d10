"""Each hospital's status, now or at any moment."""
