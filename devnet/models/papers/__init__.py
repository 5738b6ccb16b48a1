"""The five papers: their features, their models and their comparison."""
