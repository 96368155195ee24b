"""Wind climates, and their division into directions and speeds."""
