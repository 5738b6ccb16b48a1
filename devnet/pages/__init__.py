"""From a photo, scan or PDF to lines, words and text, and the formats that they are written in."""
