"""The forms of the pages under Manage."""
