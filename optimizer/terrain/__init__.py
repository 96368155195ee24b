"""Elevation, background flow and streamlines."""
