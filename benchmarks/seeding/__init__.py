"""A made-up state: its hospitals, its people and its past."""
