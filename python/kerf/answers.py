"""The answers of a report, as arrays."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Any

import numpy as np

from ._data import Complexes, Reals


def _reals(values: Any) -> Reals:
    return np.array(values, dtype=np.float64)  # JSON's null becomes NaN


def _complexes(pairs: Any) -> Complexes:
    return _reals(pairs).view(np.complex128)[..., 0]


@dataclass(frozen=True, eq=False)
class Response:
    """Per unit of the reference signal, with time as exp(-iωt). The first axis is the frequency."""

    frequencies: Reals
    errors: Reals
    """An estimate of what the end of the run cut off, as a share."""
    probes: dict[str, Complexes]
    """By name: frequencies × unknowns."""
    power: dict[str, Reals]
    """By section and by port: the mean power for a harmonic signal of amplitude 1."""
    angles: Reals
    """Of the far field, in degrees."""
    far_field: Complexes | None
    scattering_width: Reals | None
    transmission_loss: dict[str, Reals] = field(default_factory=dict)
    """By port, in dB. Like the next two, it needs a wave through a port."""
    reflection: Complexes | None = field(default_factory=lambda: None)
    absorption: Reals | None = field(default_factory=lambda: None)


def response_of(table: dict[str, Any]) -> Response:
    return Response(
        frequencies=_reals(table["frequencies"]),
        errors=_reals(table["errors"]),
        probes={name: _complexes(pairs) for name, pairs in table.get("probes", {}).items()},
        power={name: _reals(values) for name, values in table.get("power", {}).items()},
        angles=_reals(table.get("angles", [])),
        far_field=_complexes(table["far_field"]) if "far_field" in table else None,
        scattering_width=_reals(table["scattering_width"]) if "scattering_width" in table else None,
        transmission_loss={name: _reals(loss) for name, loss in table.get("transmission_loss", {}).items()},
        reflection=_complexes(table["reflection"]) if "reflection" in table else None,
        absorption=_reals(table["absorption"]) if "absorption" in table else None)


def resonances_of(rows: list[dict[str, Any]]) -> np.recarray[Any, Any]:
    names = ("frequency", "q", "amplitude", "error")
    table = _reals([[row[name] for name in names] for row in rows]).reshape(-1, len(names))
    return table.view([(name, np.float64) for name in names])[:, 0].view(np.recarray)
