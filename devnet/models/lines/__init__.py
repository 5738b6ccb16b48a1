"""The line network, and the normaliser that makes a level strip of any picture of a line."""
