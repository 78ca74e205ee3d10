"""`demo` runs under this module's name, which is what turns DEMO on."""

from portal.settings import *

LOGGING["loggers"]["portal"]["level"] = "WARNING"
