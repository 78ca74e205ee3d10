"""County policy as data, and its rules as pure functions."""
