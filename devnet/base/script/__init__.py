"""The script itself: its alphabet, spelling and fonts, and how it sounds and is written in Latin letters."""
