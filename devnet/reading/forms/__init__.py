"""Many copies of one form in, a table out. All ink on a sheet belongs to a cell's value, or makes it doubtful."""
