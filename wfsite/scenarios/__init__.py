"""Scenarios: a layout with its settings, and the one way from them to a `Case`."""
