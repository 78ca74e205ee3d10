"""The versions of each agency's policy, and which one is in force."""
