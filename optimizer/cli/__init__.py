"""The calculation commands of `windrow`."""
