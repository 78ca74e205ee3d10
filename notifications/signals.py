"""How a letter fared. The sweep sends one of these for each, inside a transaction."""

from django.dispatch import Signal

# Sent with `key` once the mail server has taken the letter for every recipient.
letter_delivered = Signal()

# Sent with `key` and `reason` once it has been given up for any of them.
letter_failed = Signal()
