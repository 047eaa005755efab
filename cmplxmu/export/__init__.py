"""Materials and solved components for FEMM, GetDP, Elmer, COMSOL, Ansys Maxwell, SPICE and spreadsheets."""

from cmplxmu.export._export import FORMATS, Exported, set_femm_material, update_femm_file, write

__all__ = ["FORMATS", "Exported", "set_femm_material", "update_femm_file", "write"]
