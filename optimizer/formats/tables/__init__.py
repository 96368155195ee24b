"""Tables as people save them: CSV, text and xlsx, with any delimiter, decimal mark, title rows and column order."""

from optimizer.formats.tables.finding import bare_table, find_table, first_table
from optimizer.formats.tables.table import Table

__all__ = ["Table", "bare_table", "find_table", "first_table"]
