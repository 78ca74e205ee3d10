"""What the workflow's pages ask for. A form checks shape; the acts hold the rules."""
