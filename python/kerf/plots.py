"""Draws meshes and fields on matplotlib axes."""

from __future__ import annotations

from typing import Any, Callable

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import PathCollection
from matplotlib.path import Path
from numpy.typing import ArrayLike, NDArray

from ._data import Reals, reals
from ._messages import InputError
from .meshes import Mesh

_COLOUR_BAR = "kerf-colour-bar"


def _axes(ax: Axes | None) -> Axes:
    if ax is not None:
        return ax
    from matplotlib import pyplot

    return pyplot.gca()


def _image(ax: Axes, mesh: Mesh, pixels: Reals, style: dict[str, Any]) -> Any:
    extent = (mesh.lower[0], mesh.upper[0], mesh.lower[1], mesh.upper[1])
    return ax.imshow(pixels, **{"interpolation": "nearest", **style}, origin="lower", extent=extent)


def _fill_pieces(ax: Axes, mesh: Mesh, values: Reals, image: Any) -> None:
    """Under the image, and in its colours."""
    pieces = np.flatnonzero(mesh.fractions < 1)
    paths = [Path.make_compound_path(*(Path(np.vstack([ring, ring[:1]]), closed=True)
                                       for ring in mesh.polygons.rings(int(cell)))) for cell in pieces]
    ax.add_collection(PathCollection(paths, array=values[pieces], cmap=image.cmap, norm=image.norm,
                                     linewidths=0, antialiaseds=False, zorder=image.zorder - 0.1))


def _draw_faces(ax: Axes, mesh: Mesh, chosen: NDArray[np.bool_], **style: Any) -> None:
    faces = mesh.faces
    chosen = chosen & ((faces.outer < faces.inner) | (faces.starts != faces.ends[faces.twin]).any(axis=1))
    starts, ends = faces.starts[chosen], faces.ends[chosen]
    ax.plot(*np.stack([starts, ends, np.full_like(starts, np.nan)], axis=1).reshape(-1, 2).T,
            solid_capstyle="round", snap=False, scalex=False, scaley=False, **style)


def _draw_outlines(ax: Axes, mesh: Mesh) -> None:
    faces = mesh.faces
    is_interface = (faces.outer >= 0) & (mesh.regions[faces.inner] != mesh.regions[faces.outer])
    _draw_faces(ax, mesh, is_interface, color="0.25", linewidth=0.7)
    _draw_faces(ax, mesh, faces.boundary >= 4, color="black", linewidth=1)
    ax.set(xlim=(mesh.lower[0], mesh.upper[0]), ylim=(mesh.lower[1], mesh.upper[1]), facecolor="0.85")


def draw_mesh(mesh: Mesh, values: ArrayLike | None, ax: Axes | None, style: dict[str, Any]) -> Axes:
    colours = reals(mesh.regions % 8 if values is None else values, "values")
    if colours.shape != (len(mesh),):
        raise InputError(f"expected a value for each of {len(mesh)} cells, not the shape {colours.shape}")
    ax = _axes(ax)
    whole = mesh.fractions >= 1
    pixels = np.full(mesh.cells[::-1], np.nan)
    pixels[mesh.grid_indices[whole, 1], mesh.grid_indices[whole, 0]] = colours[whole]
    if values is None:
        style = {"cmap": "Pastel2", "vmin": -0.5, "vmax": 7.5, **style}
    elif "norm" not in style:
        style = {"vmin": np.nanmin(colours), "vmax": np.nanmax(colours), **style}
    _fill_pieces(ax, mesh, colours, _image(ax, mesh, pixels, style))
    if max(mesh.cells) <= 200:  # finer lines would hide the colours
        _draw_faces(ax, mesh, mesh.faces.outer >= 0, color="0.45", linewidth=0.3)
    _draw_outlines(ax, mesh)
    return ax


def within(mesh: Mesh, field: Callable[[Reals, Reals], ArrayLike]) -> Callable[[Reals, Reals], ArrayLike]:
    """NaN outside the domain."""
    def masked(x: Reals, y: Reals) -> ArrayLike:
        values = reals(field(x, y), "the field")
        return np.where(mesh.locate(x, y) >= 0, values, np.nan) if values.shape == x.shape else values

    return masked


def draw_field(mesh: Mesh, field: Callable[[Reals, Reals], ArrayLike], ax: Axes | None, label: str | None,
               pixels: int, style: dict[str, Any]) -> Axes:
    size = np.subtract(mesh.upper, mesh.lower)
    counts = np.ceil(pixels * size / size.max()).astype(int)
    x, y = np.meshgrid(*(low + (np.arange(count) + 0.5) * width / count
                         for low, width, count in zip(mesh.lower, size, counts)))
    values = reals(field(x, y), "the field")
    if values.shape != x.shape:
        raise InputError(f"the field must give one value at each point, but gave the shape {values.shape}")
    # A piece may be thinner than a pixel.
    on_pieces = np.full(len(mesh), np.nan)
    pieces = mesh.fractions < 1
    on_pieces[pieces] = reals(field(*mesh.centroids[pieces].T), "the field")
    seen = np.concatenate([values[np.isfinite(values)], on_pieces[np.isfinite(on_pieces)]])
    lowest, highest = (seen.min(), seen.max()) if seen.size else (0, 0)
    if "norm" not in style and lowest < 0 < highest:
        reach = abs(style.get("vmax") or style.get("vmin") or max(-lowest, highest))
        style = {"cmap": "RdBu_r", "vmin": -reach, "vmax": reach, **style}
    ax = _axes(ax)
    image = _image(ax, mesh, values, style)
    _fill_pieces(ax, mesh, on_pieces, image)
    _draw_outlines(ax, mesh)
    if label is not None:
        for earlier in [child for child in ax.child_axes if child.get_gid() == _COLOUR_BAR]:
            earlier.set_visible(False)
        ax.figure.colorbar(image, cax=ax.inset_axes([1.02, 0, 0.03, 1], gid=_COLOUR_BAR), label=label)
    return ax
