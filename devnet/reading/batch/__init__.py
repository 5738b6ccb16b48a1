"""Many sources at once: on every core, going on after an interruption, and keeping what a person has corrected."""
