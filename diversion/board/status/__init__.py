"""What each agency's board says, now or at a past moment."""

from .present import now
from .reading import at
from .shapes import Banner, Board, Boards, Cell, Column, Entry, Row, Status

__all__ = ["Banner", "Board", "Boards", "Cell", "Column", "Entry", "Row", "Status", "at", "now"]
