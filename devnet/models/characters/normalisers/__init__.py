"""From any picture of one character to a glyph."""
