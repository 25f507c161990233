"""Application state, on QtCore alone. Panels meet here and nowhere else."""
