"""FEMM's models and material libraries."""

from cmplxmu._formats.femm.materials import FemmFile, line_key, parse_femm_file, spellings

__all__ = ["FemmFile", "line_key", "parse_femm_file", "spellings"]
