"""Mail and the other channels that reminders travel by."""
