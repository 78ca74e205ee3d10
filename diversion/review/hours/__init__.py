"""Time on diversion, added up."""
