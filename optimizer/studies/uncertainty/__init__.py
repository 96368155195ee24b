"""How far a yield can be trusted, given the wind data behind it."""
