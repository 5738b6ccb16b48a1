"""The script itself: its alphabet and spelling, fonts, and letters as pen strokes."""
