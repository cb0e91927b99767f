"""Checks arrays, and wraps functions so that what they return is checked."""

from __future__ import annotations

from typing import Any, Callable

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._messages import InputError

Reals = NDArray[np.float64]
Integers = NDArray[np.int64]
Complexes = NDArray[np.complex128]


def reals(values: Any, what: str) -> Reals:
    """Masked entries become NaN. Anything that would lose a part on the way is refused."""
    try:
        array = np.asanyarray(values)
    except ValueError as error:
        raise InputError(f"{what}: expected an array of real numbers ({error})") from None
    if array.dtype.kind not in "biuf":
        found = "None" if values is None else f"values of type {array.dtype}"
        raise InputError(f"{what}: expected real numbers, but found {found}")
    return np.where(array.mask if isinstance(array, np.ma.MaskedArray) else False, np.nan,
                    np.asarray(array, dtype=np.float64))


def points(x: ArrayLike, y: ArrayLike) -> tuple[Reals, Reals, tuple[int, ...]]:
    """Two flat arrays, and the shape that they broadcast to."""
    xs, ys = np.broadcast_arrays(reals(x, "x"), reals(y, "y"))
    return xs.ravel(), ys.ravel(), xs.shape


def _one_per_point(values: Any, count: int, key: str) -> Reals:
    array = reals(values, f"{key}: the function's result")
    if array.shape not in ((), (count,)):
        raise InputError(f"{key}: for {count} points, the function gave an array of shape {array.shape}")
    return np.broadcast_to(array, (count,))


def signal_function(function: Callable[..., Any], key: str) -> Callable[[Reals], Reals]:
    def at_times(times: Reals) -> Reals:
        with np.errstate(all="ignore"):  # it is also asked outside the run
            return _one_per_point(function(times), len(times), key)

    return at_times


def field_function(function: Callable[..., Any], key: str,
                   takes_time: bool) -> Callable[[Reals, Reals, float, int], Reals]:
    def at_points(x: Reals, y: Reals, time: float, width: int) -> Reals:
        with np.errstate(all="ignore"):  # a medium is also asked inside solids
            values = function(x, y, time) if takes_time else function(x, y)
        is_list = isinstance(values, (list, tuple)) or np.ndim(values) == 2
        parts = values if is_list else [values]
        if len(parts) != width:
            raise InputError(f"{key}: the function must give {width} array{'s' * (width > 1)}, one for each "
                             f"unknown, but it gave {len(parts)}")
        return np.stack([_one_per_point(part, len(x), key) for part in parts], axis=-1)

    return at_points
