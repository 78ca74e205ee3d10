from .files import Upload, WrittenPolicy
from .organizations import Agency, Hospital, Organization, Provider
from .people import Grant, Person

__all__ = [
    "Agency",
    "Grant",
    "Hospital",
    "Organization",
    "Person",
    "Provider",
    "Upload",
    "WrittenPolicy",
]
