"""The Approaches panel."""
