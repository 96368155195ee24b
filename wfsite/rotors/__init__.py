"""The wakes on each rotor in one wind, for the map and the front view."""
