"""Solving a case, at once or step by step."""

from __future__ import annotations

import json
import math
import operator
import os
from typing import TYPE_CHECKING, Any, Callable, Union

import numpy as np
from numpy.typing import ArrayLike

from . import _core
from ._case import Case, Path, Settings, Spelling
from ._data import Complexes, Reals, points
from ._messages import InputError, Messages
from ._progress import ProgressLine
from ._stored import StoredRun
from .answers import Response, resonances_of, response_of
from .matrices import Operator, Weights
from .meshes import Mesh

if TYPE_CHECKING:
    from matplotlib.axes import Axes

Progress = Union[bool, Callable[["Simulation"], object], None]

_FIRST_PROCESS = os.getpid()
_QUIET_SECONDS = 2  # before a run shows its progress


class Result:
    """What a run has given so far. No array changes when the run goes on.

    It can be pickled. So can a Simulation, which comes back as a Result.
    """

    def __init__(self, core: _core.Run | StoredRun, messages: Messages, is_restart: bool) -> None:
        self._core = core
        self._messages = messages
        self._first_recorded = self.step + 1 if is_restart else 0
        self._reports: tuple[int, dict[str, Any], str] | None = None
        self._steps, self._dt, self._unknowns, self._maps = core.plan()
        self._mesh = Mesh(core.mesh())

    def __reduce__(self) -> tuple[Any, ...]:
        stored = self._core
        if not isinstance(stored, StoredRun):
            stored = StoredRun(stored, self.mesh, (json.dumps(self.report), self.summary),
                               self.report["degree"])
        return Result, (stored, Messages(), False), {"_first_recorded": self._first_recorded}

    def __repr__(self) -> str:
        return f"<kerf.{type(self).__name__} at step {self.step} of {self.steps}, t = {self.time:.6g}>"

    @property
    def steps(self) -> int:
        """Up to the end time. A run that goes quiet takes fewer."""
        return self._steps

    @property
    def dt(self) -> float:
        """The time step, which `scheme.cfl` sets."""
        return self._dt

    @property
    def unknowns(self) -> list[str]:
        """Their names, in the order of the last axis of `sample` and `probes`."""
        return list(self._unknowns)

    @property
    def mesh(self) -> Mesh:
        """The one that the run is on."""
        return self._mesh

    @property
    def step(self) -> int:
        """How many steps have been taken since time 0."""
        return self._core.status()[0]

    @property
    def time(self) -> float:
        """That of the present state."""
        return self._core.status()[1]

    @property
    def finished(self) -> bool:
        """At the end time, or quiet."""
        return self._core.status()[2]

    def _reported(self) -> tuple[int, dict[str, Any], str]:
        if self._reports is None or self._reports[0] != self.step:
            with self._messages:
                as_json, as_text = self._core.reports()
                self._reports = self.step, json.loads(as_json), as_text
        return self._reports

    @property
    def report(self) -> dict[str, Any]:
        """What `kerf-solve --json` prints."""
        return self._reported()[1]

    @property
    def summary(self) -> str:
        """What `kerf-solve` prints."""
        return self._reported()[2]

    @property
    def times(self) -> Reals:
        """Of each step, from 0 or from the one after a restart."""
        return self._core.times(self._first_recorded)

    @property
    def probes(self) -> dict[str, Reals]:
        """By name: times × unknowns."""
        names = self._core.probe_names
        samples = self._core.probes().reshape(-1, len(names) or 1, len(self.unknowns))
        return {name: samples[:, k] for k, name in enumerate(names)}

    @property
    def response(self) -> Response:
        """At the case's `output.frequencies`."""
        if "response" not in self.report:
            raise InputError("there is no response, as the case has no output.frequencies")
        return response_of(self.report["response"])

    @property
    def resonances(self) -> np.recarray[Any, Any]:
        """Those in the range `output.resonances`: `frequency`, `q`, `amplitude` and `error`."""
        return resonances_of(self.report.get("resonances", []))

    @property
    def energy(self) -> float:
        """In the scheme's own norm."""
        return self._core.energy()

    @property
    def coefficients(self) -> Reals:
        """Cells × unknowns × modes, in a basis that is orthogonal on each cell with mean square one."""
        return self._core.polynomials().reshape(len(self.mesh), len(self.unknowns), -1)

    @property
    def means(self) -> Reals:
        """Cells × unknowns."""
        return self.coefficients[:, :, 0].copy()

    def sample(self, x: ArrayLike, y: ArrayLike) -> Reals:
        """The unknowns at points, along a new last axis. NaN outside the domain."""
        xs, ys, shape = points(x, y)
        return self._core.sample(xs, ys).reshape(*shape, len(self.unknowns))

    def sample_map(self, frequency: float, x: ArrayLike, y: ArrayLike) -> Complexes:
        """Likewise, the complex amplitudes at a frequency of `output.maps`."""
        found = [k for k, known in enumerate(self._maps) if math.isclose(known, frequency)]
        if not found:
            raise InputError(f"output.maps has no frequency {frequency}; it has {self._maps}")
        xs, ys, shape = points(x, y)
        return self._core.sample_map(found[0], xs, ys).reshape(*shape, len(self.unknowns))

    def sample_peak(self, x: ArrayLike, y: ArrayLike) -> Reals:
        """The largest size of the first unknown so far, if `output.maps` has "peak"."""
        xs, ys, shape = points(x, y)
        return self._core.sample_peak(xs, ys).reshape(shape)

    def plot(self, field: str | Callable[[Reals, Reals], ArrayLike] | None = None, ax: Axes | None = None,
             *, colorbar: bool = True, pixels: int = 600, **style: Any) -> Axes:
        """Draws an unknown, by default the first, or a function of x and y. `style` is as for imshow."""
        from . import plots

        if callable(field):
            return plots.draw_field(self.mesh, plots.within(self.mesh, field), ax, "" if colorbar else None,
                                    pixels, style)
        if not isinstance(field, (str, type(None))):
            raise TypeError("plot takes a name or a function; for a value by cell, use mesh.plot")
        name = field or self.unknowns[0]
        if name not in self.unknowns:
            raise InputError(f"there is no unknown '{name}'; expected one of: {', '.join(self.unknowns)}")
        return plots.draw_field(self.mesh, lambda x, y: self.sample(x, y)[..., self.unknowns.index(name)],
                                ax, name if colorbar else None, pixels, style)

    def checkpoint(self, file: Path) -> None:
        """Saves the run, for `restart` here or for `kerf-solve --restart`."""
        self._core.checkpoint(file)

    def operator(self, memories: bool = False) -> Operator:
        """The scheme as SciPy matrices. Springs and walls with memory are at rest, or follow the cells."""
        return Operator(*self._core.matrices(bool(memories)))

    def weights(self) -> dict[int, Weights]:
        """Those of the DoD stabilization at degree 0, by cell."""
        return {cell: Weights(eta, np.array(omega)) for cell, (eta, omega) in self._core.weights().items()}


class Simulation(Result):
    """A case that is meshed and set up, to be stepped by hand.

    `case` is a path, or a dict laid out like the file. `set` overrides keys as `--set` does, and None
    removes one. `threads` defaults to all cores. `mesh` and `restart` name files, as for kerf-solve.
    """

    def __init__(self, case: Case, set: Settings = None, *, threads: int | None = None,
                 mesh: Path | None = None, restart: Path | None = None) -> None:
        if threads is not None and not 1 <= operator.index(threads) < 2**31:
            raise InputError(f"threads must be 1 or more, not {threads}")
        is_forked = os.getpid() != _FIRST_PROCESS  # OpenMP's threads do not survive a fork
        if isinstance(mesh, Mesh):
            raise TypeError("`mesh` names a file, such as one from Mesh.save; leave it out to cut the case")
        spelling, messages = Spelling(case, set), Messages()
        with messages as waiting:
            core = _core.Run(spelling.request, 1 if is_forked else threads or 0, mesh, restart, waiting)
        super().__init__(core, messages, restart is not None)
        self._run = core
        spelling.check_arrays(self.mesh.cells, len(self.mesh), len(self.unknowns))

    def advance(self, steps: int = 1, *, progress: Progress = None) -> None:
        """Takes that many steps, or as many as are left. Many at once are faster than one at a time."""
        if operator.index(steps) < 0:
            raise InputError(f"a simulation cannot go back, as {steps} steps would")
        last = min(self.step + operator.index(steps), self.steps)
        line = ProgressLine(self.step, last, 0 if progress is True else _QUIET_SECONDS)
        try:
            while self.step < last and not self.finished:
                self._run.advance_briefly(last - self.step)
                if callable(progress):
                    progress(self)
                elif progress is not False:
                    line.show(self.step)
        finally:
            line.close()
        if self.finished:
            self._reported()  # for the warnings on its answers

    def run(self, until: float | None = None, *, progress: Progress = None) -> Simulation:
        """Goes on to the first step at or after a time, or else to the end. Returns the simulation.

        After Ctrl-C it stands at a whole step, and can go on. Progress shows after two seconds; or at
        once, never, or through a function that is given the simulation several times a second.
        """
        if until is not None and math.isnan(until):
            raise InputError("the time to run until is NaN")
        is_whole = until is None or until >= self.steps * self.dt
        last = self.steps if is_whole else math.ceil(max(until or 0, 0) / (self.dt or 1) - 1e-9)
        self.advance(max(last - self.step, 0), progress=progress)
        return self


def solve(case: Case, set: Settings = None, *, threads: int | None = None, mesh: Path | None = None,
          restart: Path | None = None, progress: Progress = None) -> Result:
    """Runs a case to its end. See `Simulation`. Files are written only to an `output.directory`.

    The KeyboardInterrupt of a Ctrl-C has the run so far as its attribute `simulation`.
    """
    simulation = Simulation(case, set, threads=threads, mesh=mesh, restart=restart)
    try:
        return simulation.run(progress=progress)
    except KeyboardInterrupt as interrupt:
        vars(interrupt)["simulation"] = simulation
        raise
