"""What stands behind the live stream: who is listening, what changed, and whom to tell."""
