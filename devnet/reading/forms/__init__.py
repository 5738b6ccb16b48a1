"""Many copies of one form in, a table out: templates, alignment, typed fields and the table. No TensorFlow."""
