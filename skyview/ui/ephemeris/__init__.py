"""The Ephemeris panel."""
