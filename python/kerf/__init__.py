"""Waves and transport in complicated 2D geometry, with no meshing by hand.

`solve` runs a case, `Simulation` steps one by hand, and `mesh` only cuts it.
"""

import atexit
import os

from . import _core
from ._messages import InputError, KerfWarning, RunError
from .answers import Response
from .matrices import Operator, Weights
from .meshes import Faces, Mesh, Polygons, mesh, read_mesh
from .simulation import Result, Simulation, solve

atexit.register(_core.close_gate)  # a daemon thread must not be inside the library at the exit
os.register_at_fork(after_in_child=_core.forget_threads)

__version__ = _core.version
__all__ = ["Faces", "InputError", "KerfWarning", "Mesh", "Operator", "Polygons", "Response", "Result",
           "RunError", "Simulation", "Weights", "mesh", "read_mesh", "solve"]
