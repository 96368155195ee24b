"""Turbine types and their power and thrust curves."""
