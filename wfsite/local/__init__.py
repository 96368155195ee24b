"""Running Windrow on one machine: its private PostGIS and Redis, and the processes around them."""
