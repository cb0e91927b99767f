"""Threads, pickles and process pools, and functions that go wrong."""

import multiprocessing
import pickle
import subprocess
import sys
import textwrap

import kerf
import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal


def run_script(room, text):
    """In a process of its own, as it may hang or abort."""
    script = f"import kerf, threading, time\nroom = {room!r}\n{textwrap.dedent(text)}"
    return subprocess.run([sys.executable, "-W", "ignore", "-c", script], capture_output=True, text=True,
                          timeout=120)


def test_a_function_that_asks_its_own_simulation_fails_on_any_thread(room):
    done = run_script(room, """
        simulation = None
        def source(x, y, t):
            if simulation and threading.current_thread() is not threading.main_thread():
                simulation.time
            time.sleep(1e-4)
            return 0 * x, 0, 0
        simulation = kerf.Simulation(room, {"solution.source": source, "grid.cells": [40, 40]}, threads=2)
        simulation.run()""")
    assert "RunError: a simulation cannot be used by a function that it is calling" in done.stderr


@pytest.mark.parametrize("source", ["None", "lambda x, y, t: (x, 0, 0)"])
def test_a_daemon_thread_that_steps_lets_the_process_end(room, source):
    done = run_script(room, f"""
        simulation = kerf.Simulation(room, {{"time.end": 1e5, "solution.source": {source} or [0, 0, 0]}})
        threading.Thread(target=simulation.run, kwargs={{"progress": False}}, daemon=True).start()
        time.sleep(0.5)""")
    assert (done.returncode, done.stderr) == (0, "")


def test_a_result_from_a_pickle_answers_as_the_original(room):
    result = kerf.solve(room, {"output.maps": [1, "peak"], "output.frequencies": [1]})
    copy = pickle.loads(pickle.dumps(pickle.loads(pickle.dumps(result))))
    x, y = np.meshgrid(np.linspace(-0.1, 1, 23), np.linspace(0, 1, 19))
    assert type(copy) is kerf.Result and copy.report == result.report and copy.summary == result.summary
    for ask in (lambda of: of.times, lambda of: of.probes["mic"], lambda of: of.coefficients,
                lambda of: of.response.probes["far"], lambda of: of.mesh.faces.starts, lambda of: of.energy):
        assert_array_equal(ask(copy), ask(result))
    for ask in lambda of: of.sample(x, y), lambda of: of.sample_map(1, x, y), lambda of: of.sample_peak(x, y):
        assert_allclose(ask(copy), ask(result), atol=1e-13)
    assert copy.plot().images
    with pytest.raises(kerf.RunError, match="pickle"):
        copy.checkpoint("late.h5")


@pytest.mark.parametrize("start", ["fork", "spawn"])
def test_a_pool_of_processes_returns_results_and_errors(room, start):
    with multiprocessing.get_context(start).Pool(2) as pool:
        results = pool.starmap(kerf.solve, [(room, {"equation.density": density}) for density in (1, 2)])
        with pytest.raises(kerf.InputError, match="density"):
            pool.apply(kerf.solve, (room, {"equation.density": -1}))
    assert_array_equal(results[0].probes["mic"], kerf.solve(room).probes["mic"])


def test_a_signal_that_raises_is_never_taken_for_zero_in_silence(tube):
    def raising(where):
        def signal(t):
            if where(t).any():
                raise ValueError("no value there")
            return np.exp(-((t - 0.001) / 0.0002)**2)

        return {"incident.signal": signal}

    with pytest.warns(kerf.KerfWarning, match="for times before 0, .*no value there"):
        kerf.Simulation(tube, raising(lambda t: t < 0))
    for where in lambda t: t > 0.02, lambda t: np.ptp(t) > 0.1:
        with pytest.raises(ValueError, match="no value there"):
            kerf.Simulation(tube, raising(where))


@pytest.mark.parametrize("key", ["pressure", "normal_velocity"])
def test_a_driven_wall_takes_a_function_of_the_time_or_of_the_place_too(room, key):
    def heard(value):
        return kerf.solve(room, {"boundary.left": {key: value}}).probes["mic"]

    assert_allclose(heard(lambda x, y, t: y * np.sin(t)), heard("y*sin(t)"), atol=1e-12)
    with pytest.raises(kerf.InputError, match=rf"boundary.left.{key}: .*f\(t\) or f\(x, y, t\).*\(x, y\)"):
        heard(lambda x, y: x)
