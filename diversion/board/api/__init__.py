"""The read-only API and the EDXL-HAVE feed."""
