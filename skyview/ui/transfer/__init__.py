"""The transfer planner."""
