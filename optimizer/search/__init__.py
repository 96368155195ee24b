"""Constraints, objectives and the layout search algorithms."""
