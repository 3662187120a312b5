"""Earthquakes: ground motions and hazard curves."""
