"""What every route of the REST API shares: bodies, replies, errors and the schema."""
