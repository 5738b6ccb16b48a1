"""Contact sheets of labelled pictures, to check them by eye."""
