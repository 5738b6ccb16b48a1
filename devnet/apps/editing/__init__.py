"""`devnet edit`: the editor's server, which saves every change in the work folder or the template."""
