"""Each function gives the sections of one chapter."""
