"""Settings, one module for each area. They read the environment; docs/operation.md lists how."""

import gc

from .accounts import *
from .core import *
from .database import *
from .delivery import *
from .monitoring import *
from .pages import *
from .security import *
from .tasks import *

# At Python's 700, collecting takes a third of the time that a process needs to start.
gc.set_threshold(20_000)
