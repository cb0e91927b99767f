"""Waves and transport in complicated 2D geometry, with no meshing by hand.

`solve` runs a case, `Simulation` steps one by hand, and `mesh` only cuts it.
"""

from . import _core
from ._messages import InputError, KerfWarning, RunError
from .answers import Response
from .matrices import Operator, Weights
from .meshes import Faces, Mesh, Polygons, mesh, read_mesh
from .simulation import Result, Simulation, solve

__version__ = _core.version
__all__ = ["Faces", "InputError", "KerfWarning", "Mesh", "Operator", "Polygons", "Response", "Result",
           "RunError", "Simulation", "Weights", "mesh", "read_mesh", "solve"]
