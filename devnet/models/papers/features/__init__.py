"""The papers' features, as layers."""
