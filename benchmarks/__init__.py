"""Measures the real server beside a floor for each kind of work. See docs/performance.md."""
