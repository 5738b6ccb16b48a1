"""Run folders, recipes, the registry of models, and the released models."""
