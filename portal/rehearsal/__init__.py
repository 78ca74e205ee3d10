"""Tries a policy against scenarios, through the real acts and sweeps. It holds no rule."""
