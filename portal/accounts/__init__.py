"""Sign-in, invitations and signing credentials."""
