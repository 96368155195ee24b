"""Users, teams, and who may see and change what."""
