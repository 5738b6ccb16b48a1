"""Scores, reports and benchmarks."""
