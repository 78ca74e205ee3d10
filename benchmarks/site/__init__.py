"""What the benchmarks serve: the portal with two more views, and a bare broadcaster."""
