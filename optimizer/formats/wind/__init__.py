"""Readers and writers of wind climates."""
