"""The papers' features. Each takes `[batch, 32, 32, 1]` glyphs from 0 to 255 and gives a vector."""
