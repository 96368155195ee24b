"""Readers of turbine files."""
