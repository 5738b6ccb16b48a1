"""Making the line detector: its network, examples, training and export."""
