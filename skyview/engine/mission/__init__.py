"""How to get there: interplanetary transfers."""
