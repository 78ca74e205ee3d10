"""Settings, one module for each area. They read the environment; docs/operation.md lists how."""

from .accounts import *
from .core import *
from .database import *
from .delivery import *
from .monitoring import *
from .pages import *
from .security import *
from .tasks import *
