"""What every subject's views and forms share. Knows the policy's vocabulary, and no model."""

from . import converters  # noqa: F401 - registers <id:...> for every URLconf
