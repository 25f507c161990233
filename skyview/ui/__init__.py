"""The window: one package a panel, with shared widgets and drawing."""
