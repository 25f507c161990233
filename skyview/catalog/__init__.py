"""What there is: stars, constellations, deep-sky objects and places, and look-up by name."""
