"""Snow on the ground and on roofs."""
