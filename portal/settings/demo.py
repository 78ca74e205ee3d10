"""`demo` runs under this module's name, which is what turns DEMO on."""

from portal.settings import *

EMAIL_USE_LOCALTIME = True
LOGGING["loggers"]["portal"]["level"] = "WARNING"
