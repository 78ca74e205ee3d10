"""How well the policy was kept: the scorecard, and the monthly summary of it."""
