"""A populated portal that anyone may try."""
