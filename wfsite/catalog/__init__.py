"""Turbine types: the open reference turbines and each team's own."""
