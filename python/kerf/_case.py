"""Spells a dict or settings as the TOML of a case. Arrays and functions go beside it, as data."""

from __future__ import annotations

import json
import numbers
import os
import re
from collections.abc import Mapping
from typing import Any, Optional, Union

import numpy as np

from . import _core
from ._data import field_function, reals, signal_function, takes
from ._messages import InputError, warn

Path = Union[str, "os.PathLike[str]"]
Case = Union[Path, Mapping[str, Any]]
Settings = Optional[Mapping[str, Any]]
Key = tuple[str, ...]

_FIELDS = {("solution", "initial"), ("solution", "exact"), ("solution", "source"), ("incident", "field")}
_NO_PROPERTIES = {"type", "A", "B", "H", "names", "velocity", "stream_function", "gravity"}
_DEEPEST = 16
_MOST_UNKNOWNS = 64


def _quoted(text: str) -> str:
    return json.dumps(text, ensure_ascii=False).replace("\x7f", "\\u007f")


def _is_drive(key: Key) -> bool:
    return key[0] == "boundary" and key[2:] in (("normal_velocity",), ("pressure",))


def _is_signal(key: Key) -> bool:
    return (key[0] in ("point_source", "incident") and "signal" in key[1:]
            or key == ("output", "reference") or _is_drive(key))


def _is_field(key: Key) -> bool:
    """The whole of one, or an item of its list."""
    return key[:2] in _FIELDS and len(key) <= 3 or key[0] == "boundary" and key[2:3] == ("inflow",)


def _is_property(key: Key) -> bool:
    return (key[:-1] == ("equation",) or key[-2:-1] == ("material",)) and key[-1] not in _NO_PROPERTIES


def _is_samples(value: object) -> bool:
    return (isinstance(value, (tuple, list)) and len(value) == 2
            and all(hasattr(part, "__len__") and np.ndim(part) == 1 for part in value))


def _is_geometry(value: object) -> bool:
    return hasattr(value, "__geo_interface__") or isinstance(value, Mapping) and any(
        name in value for name in ("coordinates", "geometry", "geometries", "features"))


def _geojson(value: Any) -> str:
    def plain(item: Any) -> Any:
        return item.tolist() if hasattr(item, "tolist") else getattr(item, "__geo_interface__", str(item))

    geometry = getattr(value, "__geo_interface__", value)
    if geometry.get("type") == "LinearRing":  # Shapely's, which GeoJSON lacks
        geometry = {"type": "Polygon", "coordinates": [geometry["coordinates"]]}
    return json.dumps(geometry, default=plain)


class Spelling:
    def __init__(self, case: Case, settings: Settings) -> None:
        self.request = _core.Request()
        self.signals: list[str] = []  # settings for those that had no name
        self.names: dict[int, tuple[object, str]] = {}  # by their id, which holds while they live
        self.bare_arrays: dict[str, tuple[int, ...]] = {}  # the shapes of those with no word on their place
        if isinstance(case, Mapping):
            self.request.text = "\n".join(self.table(case, ()))
        elif isinstance(case, (str, os.PathLike)):
            self.request.file = case
        else:
            raise TypeError(f"a case is a path or a dict, not {type(case).__name__}")
        if not isinstance(settings, (Mapping, type(None))):
            raise TypeError('`set` is a dict, such as {"scheme.degree": 2}')
        spelled = []
        for name, value in (settings or {}).items():
            if name == "output.directory" and value is None:  # whether or not the case has one
                spelled.append(f"{name}=none")
            key = tuple(re.findall(r"[^.\[\]\"']+", name)) or ("",)
            spelled.append(f"{name}={'' if value is None else self.value(value, key)}")
        self.request.settings = spelled + self.signals

    def check_arrays(self, cells: tuple[int, int], cell_count: int, unknowns: int) -> None:
        """Against the mesh, for the two layouts that are easily taken for this one."""
        for name, shape in self.bare_arrays.items():
            if shape[:2] == (cell_count, unknowns) and cell_count > cells[1] + 1:
                raise InputError(f"{name}: the array has a row for each cell, but it must be a raster, "
                                 "as `sample` gives on a meshgrid; to go on from a state, use a checkpoint")
            if cells[0] != cells[1] and shape[:2] in (cells, (cells[0] + 1, cells[1] + 1)):
                warn(f"{name}: the array has the shape (nx, ny), but its rows are taken to run along x; "
                     "transpose it if a[i, j] lies at x[i], y[j]")

    def table(self, table: Mapping[Any, Any], key: Key) -> list[str]:
        return [f"{_quoted(str(name))} = {self.value(item, (*key, str(name)))}"
                for name, item in table.items() if item is not None]

    def value(self, value: Any, key: Key) -> str:
        if len(key) > _DEEPEST:
            raise InputError(f"{key[0]}: tables and lists are nested deeper than the limit of {_DEEPEST}")
        if isinstance(value, (str, os.PathLike)):
            return _quoted(os.fsdecode(value))
        if isinstance(value, (bool, np.bool_)):
            return "true" if value else "false"
        if isinstance(value, numbers.Real):
            return repr(float(value)).removesuffix(".0") if abs(value) < 1e15 else repr(float(value))
        if (data := self.data(value, key)) is not None:
            return data
        if isinstance(value, Mapping):
            return "{ " + ", ".join(self.table(value, key)) + " }"
        if hasattr(value, "__array__"):
            return self.value(np.asanyarray(value).tolist(), key)
        if isinstance(value, (list, tuple, range)):
            return "[" + ", ".join(self.value(item, (*key, str(k))) for k, item in enumerate(value)) + "]"
        raise InputError(f"{'.'.join(key)}: this key takes no {type(value).__name__}")

    def data(self, value: Any, key: Key) -> str | None:
        """For what a file cannot hold."""
        name = ".".join(key)
        if key[0] == "shape" and _is_geometry(value) and key[2:] in ((), ("polygon",)):
            text = _quoted(_geojson(value))
            return text if key[2:] else f"{{ polygon = {text} }}" if key[1:] else f"[{{ polygon = {text} }}]"
        if key[0] == "shape" and key[2:] == ("raster",) and isinstance(value, Mapping) and "values" in value:
            return self.raster(dict(value), key)
        if _is_drive(key) and callable(value) and not takes(value, 1) and takes(value, 3):
            return f"{{ data = {self.request.add_field(field_function(value, name, True))} }}"
        if (key[0] == "signals" or _is_signal(key)) and (callable(value) or _is_samples(value)):
            return self.signal(value, key)
        if (key[0] == "signals" and key[1:] or _is_signal(key)) and isinstance(value, np.ndarray):
            if value.ndim > 1 or value.size > _MOST_UNKNOWNS:
                raise InputError(f"{name}: give samples of a signal as a pair of arrays, (times, values)")
        if not _is_field(key) and not _is_property(key):
            return None
        if callable(value):
            takes_time = _is_field(key) and key[1] != "initial"
            return f"{{ data = {self.request.add_field(field_function(value, name, takes_time))} }}"
        if isinstance(value, Mapping):
            return self.raster(dict(value), key) if "values" in value else None
        if hasattr(value, "__array__") and np.ndim(value) >= 2:
            self.bare_arrays[name] = np.shape(value)
            return self.raster({"values": value}, key)
        return None

    def signal(self, value: Any, key: Key) -> str:
        name = ".".join(key)
        if callable(value):
            number = self.request.add_signal(signal_function(value, name))
        else:
            number = self.request.add_samples(reals(value[0], name), reals(value[1], name))
        if key[0] == "signals":
            return f"{{ data = {number} }}"
        if id(value) not in self.names:  # one that is used twice is still the case's only signal
            self.names[id(value)] = value, re.sub(r"\W", "_", name, flags=re.ASCII)
            self.signals.append(f"signals.{self.names[id(value)][1]}={{ data = {number} }}")
        return _quoted(f"{self.names[id(value)][1]}(t)")

    def raster(self, table: dict[str, Any], key: Key) -> str:
        name = ".".join(key)
        values = reals(table.pop("values"), name)
        if values.ndim == 3 and _is_field(key):  # as `sample` gives it
            return self.value([{**table, "values": part} for part in np.moveaxis(values, -1, 0)], key)
        has_axes = "x" in table or "y" in table
        x, y = (reals(table.pop(axis, []), f"{name}.{axis}") for axis in "xy")
        if x.ndim != 1 or y.ndim != 1:
            raise InputError(f"{name}: x and y are the two axes, each of one dimension, not a meshgrid")
        if values.ndim != 2 or has_axes and y.shape + x.shape != values.shape:
            wanted = "one row for each y, and one column for each x" if has_axes else "two dimensions"
            raise InputError(f"{name}: the array has the shape {values.shape}, but needs {wanted}")
        return self.value({"data": self.request.add_raster(values, x, y), **table}, key)
