"""A course in astrometry and celestial mechanics. Each lesson turns its controls' values into plots and read-outs."""
