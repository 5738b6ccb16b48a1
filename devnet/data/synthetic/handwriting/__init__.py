"""Any text as pen strokes, in a random hand."""
