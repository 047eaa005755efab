"""CSV files that a spreadsheet may open."""

from cmplxmu._formats.spreadsheet.cells import safe_cell

__all__ = ["safe_cell"]
