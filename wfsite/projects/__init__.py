"""Projects, their history, and their import and export."""
