"""Ambulance diversion, one sub-package for each subject."""
