"""The Windrow web application."""
