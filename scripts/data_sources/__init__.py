"""Turns published catalogues into the compact files in data/. Run by scripts/rebuild-data."""
