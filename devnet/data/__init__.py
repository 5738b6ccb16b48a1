"""Collections and users' own data, from archives to batches."""
