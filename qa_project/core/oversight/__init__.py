"""The installation's administrator's view of the jobs of every project."""
