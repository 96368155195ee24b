"""What is known about a site: uploads, zones, terrain, wind and background flow."""
