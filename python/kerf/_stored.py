"""A run's results without the run, which is what a pickle holds."""

from __future__ import annotations

from functools import cached_property
from typing import Any, NoReturn

import numpy as np
from numpy.typing import NDArray

from . import _core
from ._data import Complexes, Reals
from ._messages import InputError, RunError
from .meshes import Mesh


class StoredRun:
    """Answers all that `Result` asks of `_core.Run`, from copies."""

    def __init__(self, run: _core.Run, mesh: Mesh, reports: tuple[str, str], degree: int) -> None:
        self.probe_names = run.probe_names
        self._mesh, self._reports, self._degree = mesh, reports, degree
        self._status, self._plan, self._energy = run.status(), run.plan(), run.energy()
        self._times, self._probes, self._polynomials = run.times(0), run.probes(), run.polynomials()
        self._maps = [run.map_polynomials(number) for number in range(len(self._plan[3]))]
        self._peak = run.peak_polynomials()

    def __getstate__(self) -> dict[str, Any]:
        return {name: value for name, value in vars(self).items() if name != "_modes"}

    @cached_property
    def _modes(self) -> _core.Modes:
        return _core.Modes(self.mesh(), self._degree)

    def _at(self, polynomials: NDArray[Any], x: Reals, y: Reals) -> NDArray[Any]:
        count = (self._degree + 1) * (self._degree + 2) // 2
        modes = self._modes.at(self.mesh(), x, y).reshape(-1, 1, count)
        own = polynomials.reshape(len(self._mesh), -1, count)[self.mesh().locate(x, y)]
        return np.asarray((modes * own).sum(axis=-1))

    def mesh(self) -> _core.Mesh:
        return self._mesh._core

    def reports(self) -> tuple[str, str]:
        return self._reports

    def status(self) -> tuple[int, float, bool]:
        return self._status

    def plan(self) -> tuple[int, float, list[str], list[float]]:
        return self._plan

    def energy(self) -> float:
        return self._energy

    def times(self, first_step: int) -> Reals:
        return self._times[first_step:].copy()

    def probes(self) -> Reals:
        return self._probes.copy()

    def polynomials(self) -> Reals:
        return self._polynomials.copy()

    def sample(self, x: Reals, y: Reals) -> Reals:
        return self._at(self._polynomials, x, y)

    def sample_map(self, number: int, x: Reals, y: Reals) -> Complexes:
        return self._at(self._maps[number], x, y)

    def sample_peak(self, x: Reals, y: Reals) -> Reals:
        if self._peak.size == 0:
            raise InputError("the analysis does not ask for the peak")
        return np.asarray(np.maximum(self._at(self._peak, x, y), 0))

    def _refuse(self, *_: object) -> NoReturn:
        raise RunError("a result from a pickle no longer has its simulation; ask before you pickle it")

    checkpoint = matrices = weights = _refuse
