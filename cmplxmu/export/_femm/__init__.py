"""FEMM: materials, whole models, Lua scripts, and a user's own files."""

from cmplxmu.export._femm.lua import materials_script, send_material
from cmplxmu.export._femm.material import entry_at, library
from cmplxmu.export._femm.model_wires import region_tables
from cmplxmu.export._femm.tuned_copy import refuse_own_file, write_tuned_copy
from cmplxmu.export._femm.user_file import read_user_file, update_user_file
from cmplxmu.export._femm.whole import model_file, refuse_drawn, sweep_script

__all__ = [
    "entry_at",
    "library",
    "materials_script",
    "model_file",
    "read_user_file",
    "refuse_drawn",
    "refuse_own_file",
    "region_tables",
    "send_material",
    "sweep_script",
    "update_user_file",
    "write_tuned_copy",
]
