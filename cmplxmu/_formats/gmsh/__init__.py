"""gmsh's .geo and .msh files."""

from cmplxmu._formats.gmsh.file import GmshFile, read_gmsh_file

__all__ = ["GmshFile", "read_gmsh_file"]
