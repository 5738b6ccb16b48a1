"""The task of reading one character a picture."""
