"""Windrow's calculations: yield, wakes and layout search for wind farms on real terrain."""
