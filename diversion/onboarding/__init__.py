"""Getting an organization ready to work under its agency's policy."""
