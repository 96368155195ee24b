"""Readers and writers of turbine positions."""
