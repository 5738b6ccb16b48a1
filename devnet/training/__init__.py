"""Making a model: the loop, a run from its plan to its export, and a folder for each kind of model."""
