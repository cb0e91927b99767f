"""A cut mesh as flat arrays."""

from __future__ import annotations

import pathlib
import tempfile
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any

from numpy.typing import ArrayLike

from . import _core
from ._case import Case, Path, Settings, Spelling
from ._data import Integers, Reals, points, read_only
from ._messages import Messages

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from scipy.sparse import csr_matrix


@dataclass(frozen=True, eq=False)
class Polygons:
    """Each cell's outer ring, anticlockwise, and then its holes. No ring repeats its first point."""

    points: Reals
    ring_offsets: Integers
    """Ring r is `points[ring_offsets[r]:ring_offsets[r + 1]]`."""
    cell_offsets: Integers
    """Cell c has the rings from `cell_offsets[c]` up to `cell_offsets[c + 1]`."""

    def rings(self, cell: int) -> list[Reals]:
        """Those of one cell, each as corners × 2."""
        cell = range(len(self.cell_offsets) - 1)[cell]
        return [self.points[self.ring_offsets[ring]:self.ring_offsets[ring + 1]]
                for ring in range(self.cell_offsets[cell], self.cell_offsets[cell + 1])]


@dataclass(frozen=True, eq=False)
class Faces:
    """Each cell's faces as it sees them, so an inner face is listed twice. -1 stands for none."""

    offsets: Integers
    """Cell c has the faces from `offsets[c]` up to `offsets[c + 1]`."""
    inner: Integers
    outer: Integers
    boundary: Integers
    """A place in `Mesh.boundary_names`."""
    twin: Integers
    """The same face as its outer cell sees it."""
    starts: Reals
    ends: Reals
    normals: Reals
    """Outward, of length one."""
    lengths: Reals


class Mesh:
    """The cells that shapes leave of a grid, by row and then by column. Its arrays are read-only."""

    def __init__(self, core: _core.Mesh) -> None:
        self._core = core
        self.lower, self.upper, self.cells, self.periodic = core.grid()

    def __reduce__(self) -> tuple[Any, ...]:
        with tempfile.TemporaryDirectory() as folder:
            file = pathlib.Path(folder, "mesh.h5")
            self.save(file)
            return _mesh_from_bytes, (file.read_bytes(),)

    def __len__(self) -> int:
        return self._core.cell_count()

    def __repr__(self) -> str:
        return f"<kerf.Mesh of {len(self)} cells, cut from {self.cells[0]} x {self.cells[1]}>"

    @cached_property
    def _by_cell(self) -> tuple[Reals, Reals, Reals, Integers, Integers]:
        return read_only(self._core.cells())

    @property
    def areas(self) -> Reals:
        """By cell."""
        return self._by_cell[0]

    @property
    def fractions(self) -> Reals:
        """The areas over that of a grid cell."""
        return self._by_cell[1]

    @property
    def centroids(self) -> Reals:
        """Cells × 2."""
        return self._by_cell[2]

    @property
    def grid_indices(self) -> Integers:
        """Cells × 2: the column and row of the grid cell that each lies in."""
        return self._by_cell[3]

    @property
    def regions(self) -> Integers:
        """By cell: a place in `region_shapes`."""
        return self._by_cell[4]

    @property
    def region_shapes(self) -> list[list[str]]:
        """By region: the names of the interfaces and materials that it lies in."""
        return self._core.region_shapes()

    @property
    def boundary_names(self) -> list[str]:
        """left, right, bottom and top, then the names of the shapes."""
        return self._core.boundary_names()

    @cached_property
    def polygons(self) -> Polygons:
        """The outlines of the cells."""
        return Polygons(*read_only(self._core.polygons()))

    @cached_property
    def faces(self) -> Faces:
        """The sides of the cells, with what lies behind them."""
        return Faces(*read_only(self._core.faces()))

    def adjacency(self) -> csr_matrix:
        """Cells × cells: the length of the faces that two cells share. It needs SciPy."""
        from scipy.sparse import csr_matrix

        faces = self.faces
        shared = faces.outer >= 0
        return csr_matrix((faces.lengths[shared], (faces.inner[shared], faces.outer[shared])),
                          shape=(len(self), len(self)))

    def locate(self, x: ArrayLike, y: ArrayLike) -> Integers:
        """The cell that holds each point, or -1."""
        xs, ys, shape = points(x, y)
        return self._core.locate(xs, ys).reshape(shape)

    def save(self, file: Path) -> None:
        """Writes the HDF5 file that `read_mesh` and the programs read."""
        self._core.save(file)

    def plot(self, values: ArrayLike | None = None, ax: Axes | None = None, **style: Any) -> Axes:
        """Draws the cells, coloured by one value each or else by region. `style` is as for imshow."""
        from . import plots

        return plots.draw_mesh(self, values, ax, style)


def _mesh_from_bytes(content: bytes) -> Mesh:
    with tempfile.TemporaryDirectory() as folder:
        file = pathlib.Path(folder, "mesh.h5")
        file.write_bytes(content)
        return read_mesh(file)


def mesh(case: Case, set: Settings = None) -> Mesh:
    """Cuts a case's shapes out of its grid, as kerf-mesh does. The other tables may be missing."""
    with Messages() as messages:
        return Mesh(_core.cut(Spelling(case, set).request, messages))


def read_mesh(file: Path) -> Mesh:
    """Opens a mesh that kerf-mesh or `Mesh.save` wrote."""
    return Mesh(_core.read_mesh(file))
