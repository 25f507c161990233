"""The Lists panel."""
