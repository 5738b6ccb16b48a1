"""Networks and recipes. A model is one module with a `fit(job)` function, and one entry in the registry."""
