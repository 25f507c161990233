"""Phases, alignments, eclipses and the other entries of an almanac."""
