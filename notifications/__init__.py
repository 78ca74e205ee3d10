"""Reminders, the outbox and its channels."""
