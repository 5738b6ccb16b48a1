"""Reading a word or a line of text."""
