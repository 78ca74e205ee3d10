"""Settings, one module for each area. They read the environment; docs/operation.md lists how."""

from .accounts import *
from .core import *
from .delivery import *
from .pages import *
