"""What Python users take for granted."""

import gc
import inspect
import os
import signal
import threading
from pathlib import Path

import numpy as np
import pytest
from numpy.testing import assert_array_equal

import kerf

LONG = {"grid.cells": [96, 96], "time.end": 1e4}
LOOP = []
LOOP.append(LOOP)


def test_bad_input_is_a_value_error_with_the_programs_message(data, program):
    case = str(data / "ring.toml")
    for file, settings in ((case, {"scheme.degre": 1}), (case, {"equation.permeability": -1}),
                           ("no.toml", {})):
        with pytest.raises(ValueError) as raised:
            kerf.solve(file, settings)
        printed = program(file, *(f"--set={key}={value}" for key, value in settings.items()))
        assert printed == f"kerf-solve: error: {raised.value}\n"


@pytest.mark.parametrize("key, value, words", [
    ("grid.cells", np.zeros((2, 2)), r"grid.cells\[0\]"),
    ("grid.cells", [10**30, 2], "whole number"),
    ("grid.lower", [float("nan"), 0], "finite"),
    ("grid.lower", LOOP, "nested deeper"),
    ("grid.lower", [1j, 0], "takes no complex"),
    ("grid", lambda: 0, "takes no function"),
    ("shape.0.polygon", np.zeros((4, 3)), "two numbers"),
    ("shape.0.polygon", np.zeros((0, 2)), "three corners"),
    ("shape.0.polygon", "square", "neither WKT nor GeoJSON"),
    ("shape.0.polygon", {"type": "Polygon", "coordinates": [[[0, 0], [1, 1], [1, 0], [0, 1], [0, 0]]]},
     "cross"),
    ("equation.density", np.ones((0, 3)), "density"),
    ("equation.density", np.ones((2, 2, 2)), "two dimensions"),
    ("equation.density", np.ones((2, 2)) * 1j, "real numbers"),
    ("equation.density", np.array([["a", "b"]]), "real numbers"),
    ("equation.density", np.ma.masked_equal([[1, 2], [3, 4]], 2), "no data"),
    ("equation.density", {"values": np.ones((2, 3)), "x": [0, 1], "y": [0, 0.5, 1]}, "one row for each y"),
    ("equation.density", {"values": np.ones((2, 2)), "x": [0, 0.2], "y": [0, 1]}, "density"),
    ("equation.density", {"data": 0}, "memory"),
    ("equation.density", lambda x, y: x - 0.5, "must be positive"),
    ("equation.density", lambda x, y: None, "found None"),
    ("solution.initial", lambda x, y: x, "must give 3 arrays"),
    ("solution.initial", lambda x, y: [x[1:], 0, 0], "array of shape"),
    ("solution.initial", lambda x, y: [np.log(x - 0.5), 0, 0], "not finite"),
    ("solution.initial", np.ones((2, 2)), "an item for each"),
    ("solution.initial", np.ones((2, 2, 2)), "list of 3"),
    ("signals.a", ([0, 1, 2], [1, 2]), "signals.a"),
    ("signals.a", ([1, 0], [1, 2]), "signals.a"),
    ("signals.a", np.ones((9, 2)), "times, values"),
    ("shape.0", {"type": "solid", "polygon": [[0, 0], [1, 0], [0, 1]]}, "type: unknown key"),
    ("equation.density", {"values": np.ones((2, 2)), "x": np.eye(2), "y": np.eye(2)}, "not a meshgrid"),
    ("signals.a", lambda t: 1 / t, "not finite at t = 0"),
])
def test_wrong_data_is_refused_by_its_key(room, key, value, words):
    with pytest.raises(kerf.InputError, match=words):
        kerf.solve(room, {key: value})


@pytest.mark.parametrize("initial, words", [
    (lambda x, y: x / x.max(), "depends on the other points"),
    (lambda x, y: np.exp(-np.linalg.norm([x, y])), "depends on the other points"),
    (np.ones((12, 7)), "transpose"),
])
def test_data_that_is_probably_not_what_was_meant_gets_a_warning(room, initial, words):
    with pytest.warns(kerf.KerfWarning, match=words):
        kerf.Simulation(room, {"solution.initial.0": initial, "grid.cells": [12, 7]})


def test_coefficients_are_not_taken_for_a_raster(room):
    with pytest.raises(ValueError, match="a row for each cell"):
        kerf.solve(room, {"solution.initial": kerf.solve(room, {"scheme.degree": 1}).coefficients})


def test_what_describes_a_run_cannot_be_changed(room):
    simulation = kerf.Simulation(room)
    with pytest.raises(AttributeError):
        simulation.dt /= 2
    with pytest.raises(ValueError, match="read-only"):
        simulation.mesh.areas[0] = 0


def test_a_dict_has_no_lines_to_name(room):
    with pytest.raises(ValueError, match="^case: time.ende: unknown key; did you mean 'end'"):
        kerf.solve({**room, "time": {"ende": 1}})


def test_wrong_arguments_are_refused(room):
    result = kerf.Simulation(room)
    for call in (lambda: result.sample([1, 2], [1, 2, 3]), lambda: result.sample("a", 0),
                 lambda: result.sample(None, 0), lambda: result.advance(-1), lambda: result.response,
                 lambda: result.sample_peak(0, 0), lambda: result.plot("q"), lambda: result.mesh.plot([1]),
                 lambda: kerf.solve(room, threads=0), lambda: kerf.read_mesh("no.h5")):
        with pytest.raises(ValueError):
            call()
    for call in (lambda: kerf.solve(3), lambda: kerf.solve(room, ["a=1"]), lambda: result.advance(1.5),
                 lambda: result.plot(result.means[:, 0]), lambda: kerf.solve(room, mesh=result.mesh)):
        with pytest.raises(TypeError):
            call()
    assert result.sample([], []).shape == (0, 3)


def test_a_message_need_not_be_utf8(room):
    with pytest.raises(ValueError, match="\ufffd"):
        kerf.solve(os.fsdecode(b"\xff.toml"))


def test_warnings_come_from_the_users_line(room):
    with pytest.warns(kerf.KerfWarning, match="default degree 0|degree is 0") as caught:
        kerf.solve(room, {"scheme": None})
    assert caught[0].filename == __file__
    with pytest.warns(kerf.KerfWarning, match="still ringing"):
        kerf.solve(room, {"output.frequencies": [1]})


def test_a_blow_up_is_a_run_error(room):
    with pytest.raises(kerf.RunError, match="step"):
        kerf.solve(room, {"scheme": {"degree": 0, "stabilization": "none"}, "time.end": 20})


def test_what_a_function_raises_reaches_the_caller_and_loses_nothing(mode):
    failing = []

    def source(x, y, t):
        if failing:
            failing[0]()
        return x, 0, 0

    simulation = kerf.Simulation(mode, {"solution.source": source}, threads=1)
    simulation.advance(2)
    for failure, kind in ((lambda: 1 / 0, ZeroDivisionError), (simulation.advance, kerf.RunError)):
        failing[:] = [failure]
        with pytest.raises(kind):
            simulation.run()
    failing.clear()
    assert_array_equal(simulation.run().means, kerf.solve(mode, {"solution.source": source}).means)


def test_ctrl_c_leaves_a_run_usable(room):
    def press_later(simulation):
        if simulation.step == 1:
            threading.Timer(0.05, os.kill, [os.getpid(), signal.SIGINT]).start()

    with pytest.raises(KeyboardInterrupt) as raised:
        kerf.solve(room, LONG, progress=press_later)
    stopped = raised.value.simulation
    stopped.advance(2)
    unbroken = kerf.Simulation(room, LONG)
    unbroken.advance(stopped.step)
    assert_array_equal(stopped.probes["mic"], unbroken.probes["mic"])
    assert len(stopped.times) == stopped.step + 1


def test_other_threads_run_and_may_look_while_it_steps(room):
    simulation = kerf.Simulation(room, LONG, threads=1)
    worker = threading.Thread(target=simulation.advance, args=[400], kwargs={"progress": False})
    worker.start()
    energies = [simulation.energy]
    while worker.is_alive():
        energies.append(simulation.energy)
    assert simulation.step == 400 and (np.diff(energies) <= 0).all()


def test_progress_is_shown_when_asked_for(room, capsys):
    kerf.solve(room, progress=False)
    assert capsys.readouterr().err == ""
    kerf.solve(room, progress=True)
    assert "kerf: step 1 of" in capsys.readouterr().err


def test_a_sweep_does_not_grow(mode):
    def resident_bytes_after(runs):
        for k in range(runs):
            result = kerf.solve(mode, {"scheme.degree": 1, "equation.density": 1 + k / 1000,
                                       "solution.initial": lambda x, y: (x, 0, 0)})
            assert result.report["steps"] == len(result.probes["mic"]) - 1
        gc.collect()
        return int(Path("/proc/self/statm").read_text().split()[1]) * os.sysconf("SC_PAGE_SIZE")

    settled = resident_bytes_after(100)
    assert resident_bytes_after(1000) < settled + 1e6


def test_all_that_is_public_has_a_docstring():
    for item in (getattr(kerf, name) for name in kerf.__all__):
        members = vars(item).items() if inspect.isclass(item) else []
        assert item.__doc__ and all(member.__doc__ for name, member in members if not name.startswith("_"))
