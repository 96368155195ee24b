"""Runs: work that is queued, done by a worker exactly once, and kept with its result."""
