"""Generated pages, whose lines are known."""
