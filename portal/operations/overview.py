"""What `diversion-portal --help` prints. Django's own list would bury these among fifty others."""

import django
from django.core.management import get_commands, load_command_class


def overview() -> str:
    django.setup()
    purposes = {
        name: load_command_class(app, name).help.partition(". ")[0].rstrip(".")
        for name, app in get_commands().items()
        if app.partition(".")[0] in ("portal", "diversion", "notifications")
    }
    purposes["createsuperuser"] = "Make the first account, which sets up the rest in the browser"
    lines = [f"  {name:<18}{purpose}" for name, purpose in sorted(purposes.items())]
    more = "COMMAND --help says more. Django's commands work too: `help --commands` lists them."
    return "\n".join(["Usage: diversion-portal COMMAND", "", *lines, "", more])
