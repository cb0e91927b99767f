import multiprocessing
import os
from pathlib import Path

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy.special import hankel1

import kerf

SCATTERING = {
    "grid": {"lower": [-1, -1], "upper": [1, 1], "cells": [14, 14]},
    "equation": {"type": "acoustics"},
    "solution": {"initial": [0, 0, 0]},
    "boundary": {"default": "absorbing"},
    "scheme": {"degree": 3},
    "time": {"end": 9},
}


def without_timings(report):
    return {key: without_timings(value) if isinstance(value, dict) else value
            for key, value in report.items() if key != "seconds"}


def test_results_equal_the_programs(data, program):
    case = data / "muffler.toml"
    report = program(case, "--set=output.directory=out", "--set=output.frames=0", "--set=scheme.degree=1",
                     "--set=output.probes={a=[0.1,0]}")
    result = kerf.solve(case, set={"output.directory": None, "scheme.degree": 1,
                                   "output.probes": {"a": (0.1, 0)}})
    assert without_timings(result.report) == without_timings(report)
    table = np.loadtxt("out/probes.csv", delimiter=",", skiprows=1)
    assert_array_equal(result.times, table[:, 1])
    assert_array_equal(result.probes["a"], table[:, 2:])
    assert_array_equal(result.response.probes["a"].imag, np.array(report["response"]["probes"]["a"])[..., 1])
    assert result.response.power.keys() == report["response"]["power"].keys()


def test_files_are_written_only_to_a_directory_that_is_asked_for(room):
    kerf.solve(room, {"output.directory": None})
    assert os.listdir() == []
    kerf.solve(room, {"output.directory": Path("out"), "output.frames": 1})
    assert {"resolved-case.toml", "probes.csv", "solution.pvd"} <= set(os.listdir("out"))
    assert_array_equal(kerf.solve("out/resolved-case.toml").means, kerf.solve(room).means)


def test_probes_and_samples_are_the_exact_solution(mode):
    result = kerf.solve(mode)
    assert result.times[0] == 0 and result.times[-1] == 0.3 and result.unknowns[0] == "p"
    assert_allclose(result.probes["mic"][:, 0], np.cos(0.2 * np.pi) * np.cos(np.pi * result.times), atol=1e-4)
    x = np.linspace(0, 1, 7)
    values = result.sample(x, [[0.1], [1]])
    assert values.shape == (2, 7, 3)
    assert_allclose(values[1, :, 1], np.sin(np.pi * x) * np.sin(0.3 * np.pi), atol=1e-4)
    assert result.energy == pytest.approx(0.25, rel=1e-6)


def test_samples_outside_the_domain_are_nan(room):
    values = kerf.solve(room).sample([0.7, -0.1, np.nan, np.inf, 1e300, 0.61], 0.65)
    assert np.isnan(values[:-1]).all() and np.isfinite(values[-1]).all()


def test_steps_by_hand_give_the_same_bits(room):
    whole = kerf.solve(room)
    simulation = kerf.Simulation(room, threads=1)
    assert simulation.probes["mic"].shape == (1, 3)
    simulation.advance(3)
    early = simulation.sample(0.55, 0.31)
    assert simulation.report["steps"] == simulation.step == 3
    simulation.run(until=0.2)
    assert 0.2 <= simulation.time < 0.2 + simulation.dt and not simulation.finished
    simulation.advance(10**30)
    assert_array_equal(early, whole.probes["mic"][3])
    assert_array_equal(simulation.coefficients, whole.coefficients)
    assert_array_equal(simulation.probes["far"], whole.probes["far"])


def test_a_checkpoint_goes_on_here_and_in_the_program(room, program):
    whole = kerf.solve(room, {"output.directory": "whole", "output.frames": 0})
    simulation = kerf.Simulation(room)
    simulation.advance(7)
    simulation.checkpoint("half.h5")
    resumed = kerf.solve(room, restart="half.h5")
    assert_array_equal(resumed.coefficients, whole.coefficients)
    assert_array_equal(resumed.times, whole.times[8:])
    assert_array_equal(resumed.probes["mic"], whole.probes["mic"][8:])
    report = program("whole/resolved-case.toml", "--restart=half.h5", "--set=output.directory=rest")
    assert report["first_step"] == 7
    assert_array_equal(np.loadtxt("rest/probes.csv", delimiter=",", skiprows=1)[:, 2:5],
                       resumed.probes["mic"])
    with pytest.raises(ValueError, match="sound_speed"):
        kerf.solve(room, {"equation.sound_speed": 0.9}, restart="half.h5")
    with pytest.raises(kerf.RunError, match="nowhere"):
        simulation.checkpoint("half.h5/nowhere.h5")


def test_maps_and_responses_are_hankels_function():
    result = kerf.solve(SCATTERING, {
        "point_source": [{"position": [0.02, 0.03], "signal": ["ricker(0.7, t - 2)", 0, 0]}],
        "output": {"probes": {"a": [0.72, 0.03]}, "frequencies": np.array([0.6, 0.8]),
                   "maps": [0.8, "peak"], "far_field": 4}})
    exact = 0.4 * np.pi * hankel1(0, 1.6 * np.pi * 0.7)
    assert result.response.probes["a"][1, 0] == pytest.approx(exact, rel=3e-3)
    assert result.sample_map(0.8, 0.02, 0.73)[0] == pytest.approx(exact, rel=3e-3)
    assert_allclose(abs(result.response.far_field[1]), abs(exact) * 0.7**0.5, rtol=0.02)
    assert result.sample_peak(0.72, 0.03) == pytest.approx(abs(result.probes["a"][:, 0]).max(), rel=0.05)
    with pytest.raises(ValueError, match="no frequency 0.5"):
        result.sample_map(0.5, 0, 0)


def test_a_plane_wave_far_from_the_origin_has_its_phase_there():
    wave = {"incident": {"direction": 0, "signal": "ricker(0.7, t + 38)"},
            "output": {"probes": {"a": [41.3, 0]}, "frequencies": [0.63]}}
    result = kerf.solve(SCATTERING, {**wave, "grid.lower": [40, -1], "grid.upper": [42, 1]})
    assert result.response.probes["a"][0, 0] == pytest.approx(np.exp(2j * np.pi * 0.63 * 41.3), rel=1e-3)
    result.mesh.save("far.h5")
    stored = kerf.solve(SCATTERING, {**wave, "grid": None}, mesh="far.h5")
    assert_array_equal(stored.response.probes["a"], result.response.probes["a"])


def test_resonances_are_those_of_the_box(mode):
    result = kerf.solve(mode, {"time.end": 30, "output.resonances": [0.2, 0.8]})
    assert_allclose(result.resonances.frequency, [0.5], rtol=1e-6)
    assert len(kerf.solve(mode).resonances) == 0


def test_the_loss_of_a_side_branch_is_smooth_as_it_slides_over_the_grid():
    def loss(length, place):
        duct = {"role": "fluid", "name": "duct"}
        branch = {"lower": [place - 0.02, 0], "upper": [place + 0.02, 0.03 + length]}
        result = kerf.solve(SCATTERING, {
            "grid": {"lower": [-0.2, -0.05], "upper": [0.2, 0.4], "cells": [16, 18]},
            "shape": [{**duct, "rectangle": {"lower": [-1, -0.03], "upper": [1, 0.03]}},
                      {**duct, "rectangle": branch}],
            "equation.sound_speed": 343, "boundary.duct": "wall", "scheme.degree": 2, "time.end": 0.04,
            "incident": {"direction": 0, "signal": "ricker(400, t - 0.005)"},
            "output": {"probes": {"outlet": [0.19, 0]}, "frequencies": [400]}})
        return -20 * np.log10(abs(result.response.probes["outlet"][0, 0]))

    lengths = np.linspace(0.155, 0.185, 13)
    losses = np.array([loss(length, 0) for length in lengths])
    smooth = np.polynomial.Polynomial.fit(lengths, losses, 5)
    assert abs(losses - smooth(lengths)).max() < 0.003 and (np.diff(losses) > 0).all()
    assert np.ptp([loss(0.17, place) for place in np.linspace(0, 0.0125, 6)]) < 0.03


def energy_of(case):
    return kerf.solve(case).energy


def test_forked_workers_do_not_hang(room):
    room["grid"]["cells"] = [48, 48]
    expected = kerf.solve(room, threads=2).energy
    with multiprocessing.get_context("fork").Pool(1) as pool:
        assert pool.apply_async(energy_of, [room]).get(300) == expected
