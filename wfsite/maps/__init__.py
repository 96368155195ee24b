"""What the map and the 3D view draw, and the run that stores a terrain's background flow."""
