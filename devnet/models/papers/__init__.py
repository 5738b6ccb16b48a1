"""The five papers' features and classifiers."""
