"""Checks arrays, and wraps functions so that what they return is checked."""

from __future__ import annotations

import inspect
from typing import Any, Callable, TypeVar

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._messages import InputError, SignatureError, warn

Reals = NDArray[np.float64]
Integers = NDArray[np.int64]
Complexes = NDArray[np.complex128]
Arrays = TypeVar("Arrays", bound=tuple[NDArray[Any], ...])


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


def takes(function: Callable[..., Any], count: int, *, if_unwrapped: bool = True) -> bool:
    """Whether it can be called with that many arguments, as far as one can tell."""
    try:
        inspect.signature(function, follow_wrapped=if_unwrapped).bind(*range(count))
    except ValueError:  # it has no signature
        return True
    except TypeError:
        return False
    return True


def _require_arguments(function: Callable[..., Any], key: str, signature: str, forms: str) -> None:
    if not takes(function, signature.count(",") + 1, if_unwrapped=False):
        raise SignatureError(f"{key}: expected a function {forms}, but this one takes "
                             f"{inspect.signature(function)}")


def _call(function: Callable[..., Any], key: str, signature: str, *arguments: Any) -> Any:
    try:
        with np.errstate(all="ignore"):  # it is also asked outside the run, and inside solids
            return function(*arguments)
    except Exception as error:
        if hasattr(error, "add_note"):
            error.add_note(f"This was the function for {key}, called as f({signature}) with arrays.")
        raise


def signal_function(function: Callable[..., Any], key: str) -> Callable[[Reals], Reals]:
    _require_arguments(function, key, "t", "f(t) or f(x, y, t)" if key.startswith("boundary.") else "f(t)")
    has_warned = False

    def at(times: Reals) -> Reals:
        return _one_per_point(_call(function, key, "t", times), len(times), key)

    def at_times(times: Reals) -> Reals:
        nonlocal has_warned
        try:
            return at(times)
        except ValueError as error:  # such as from an interpolator that knows only the run's own times
            outside = error
        values, end = np.zeros_like(times), times[-1] / 2
        in_run = (times >= 0) & (times <= end)
        values[in_run] = at(times[in_run])
        failed = []
        for words, part in ("before 0", times < 0), (f"after {end:g}", times > end):
            try:
                values[part] = at(times[part])
            except ValueError:
                failed.append(words)
        if not failed:
            raise outside
        if not has_warned:
            warn(f"{key}: for times {' and '.join(failed)}, the function raised {outside!r}. It counts as "
                 "zero there, which is wrong if a plane wave or a delay reaches those times; "
                 "let it give a value for all times")
        has_warned = True
        return values

    return at_times


def field_function(function: Callable[..., Any], key: str,
                   takes_time: bool) -> Callable[[Reals, Reals, float, int], Reals]:
    signature = "x, y, t" if takes_time else "x, y"
    _require_arguments(function, key, signature, f"f({signature})")
    checks_left = 8

    def at(x: Reals, y: Reals, time: float, width: int) -> Reals:
        values = (_call(function, key, "x, y, t", x, y, time) if takes_time
                  else _call(function, key, "x, y", x, y))
        is_list = isinstance(values, (list, tuple)) or np.ndim(values) == 2
        parts = values if is_list else [values]
        if len(parts) != width:
            raise InputError(f"{key}: the function must give {width} array{'s' * (width > 1)}, one for each "
                             f"unknown, but it gave {len(parts)}")
        return np.stack([_one_per_point(part, len(x), key) for part in parts], axis=-1)

    def at_points(x: Reals, y: Reals, time: float, width: int) -> Reals:
        nonlocal checks_left
        first_x, first_y = x[:1].copy(), y[:1].copy()
        values = at(x, y, time, width)
        if checks_left > 0 and len(x) > 1:
            checks_left -= 1
            size = np.abs(values[np.isfinite(values)]).max(initial=0)
            if not np.allclose(values[:1], at(first_x, first_y, time, width), 1e-6, 1e-9 * size, True):
                checks_left = 0
                warn(f"{key}: the function's value at a point depends on the other points that it is given, "
                     "as with max() or a norm without an axis; it gets them in batches of any size")
        return values

    return at_points


def read_only(arrays: Arrays) -> Arrays:
    """For those that are kept, and handed out again."""
    for array in arrays:
        array.flags.writeable = False
    return arrays
