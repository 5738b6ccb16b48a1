"""The network that finds the lines of a page, and how it is trained."""
