"""The Tonight panel."""
