"""How the subjects above the directory hear of its changes, inside the same transaction."""

from django.dispatch import Signal

# Sent with `hospital` before it is retired or moved to another agency. A receiver may refuse.
hospital_leaving = Signal()

# Sent with `agency` after a hospital of its own was added, retired or designated anew.
hospitals_changed = Signal()
