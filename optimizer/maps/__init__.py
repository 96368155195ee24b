"""What the map and the 3D view draw: relief, resource, wind and wakes, in metres of the case's CRS."""
