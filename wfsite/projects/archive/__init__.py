"""A whole project as one zip, to carry it between servers."""
