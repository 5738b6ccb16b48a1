"""The named public collections: where each comes from, and how it is read."""
