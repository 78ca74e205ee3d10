"""The benchmarks. Each module has a `measure(rig)` that yields its results."""
