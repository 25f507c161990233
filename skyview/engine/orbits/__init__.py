"""How a body moves: conics, elements, propagation and the two-position problem."""
