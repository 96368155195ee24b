"""File formats: bytes in, a typed value out, and back."""
