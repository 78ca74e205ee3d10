"""Running the portal: its server, schedule, logs, health, metrics and backups."""
