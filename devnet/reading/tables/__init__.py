"""Tables on a page, found with no template. Lengths are in text heights unless they name another unit."""
