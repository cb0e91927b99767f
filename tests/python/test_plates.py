"""Bending waves in solids a few cells thick, or far thinner."""

import warnings

import kerf
import numpy as np
import pytest
from known import bending_omega
from scipy.sparse import linalg

P_SPEED = 5900 / 3200


def endless_plate(cells, height, thickness, degree):
    """Along the diagonal of a periodic box, or level if that has no rows. Also its true thickness."""
    across, up = cells
    rise = round(thickness * np.hypot(across, up) / across, 6)
    outline = np.round(np.array([[0, 0], [across, up], [across, up + rise], [0, rise]]) + [0, height], 6)
    return {
        "grid": {"lower": [0, 0], "upper": [across, up or 5], "cells": [across, up or 5],
                 "periodic": [True, up > 0]},
        "shape": [{"role": "fluid", "polygon": outline}],
        "equation": {"type": "elastic", "p_speed": P_SPEED, "s_speed": 1},
        "solution": {"initial": [0] * 5},
        "boundary": {"default": "free"},
        "scheme": {"degree": degree},
        "time": {"end": 100},
    }, rise * across / np.hypot(across, up)


def nearest_mode(case, omega):
    """Its frequency over this one, and its Q. Of the two phases of the wave, it is the worse."""
    rate = kerf.Simulation(case, threads=1).operator(memories=True).rate.astype(complex).tocsc()
    values = linalg.eigs(rate, k=2, sigma=1j * omega, v0=np.ones(rate.shape[0]), return_eigenvectors=False)
    return values.imag[np.argmax(abs(values.imag - omega))] / omega, omega / (2 * abs(values.real).max())


@pytest.mark.parametrize("cells, height, thickness", [
    *(((5, 0), height, thickness) for height in (1, 0.93) for thickness in (0.05, 0.5, 1, 1.4, 3)),
    *(((4, 3), 0.1, thickness) for thickness in (0.05, 0.5, 1, 2)), ((5, 1), 0.37, 0.3), ((5, 5), 0, 3)])
def test_a_bending_wave_five_cells_long_has_lambs_frequency_and_no_loss(cells, height, thickness):
    case, thickness = endless_plate(cells, height, thickness, 3)
    ratio, q = nearest_mode(case, bending_omega(2 * np.pi / np.hypot(*cells), thickness, P_SPEED, 1))
    assert abs(ratio - 1) < 3e-3
    assert q > 5000


def test_so_it_is_in_a_plate_of_two_plies():
    case, thickness = endless_plate((5, 0), 1.3, 0.2, 3)
    case["shape"].append({"line": {"through": [0, 1.4], "degrees": 0}, "material": {"density": 1.0001}})
    ratio, q = nearest_mode(case, bending_omega(2 * np.pi / 5, thickness, P_SPEED, 1))
    assert abs(ratio - 1) < 3e-3
    assert q > 5000


@pytest.mark.parametrize("degree, thickness, length",
                         [(2, 0.1, 12), (2, 0.9, 8), (2, 2.9, 8), (3, 0.4, 4), (3, 0.9, 6), (3, 2.9, 4)])
def test_the_summary_says_which_bending_waves_keep_their_phase(degree, thickness, length):
    case, thickness = endless_plate((length, 0), 1.04, thickness, degree)
    omega = bending_omega(2 * np.pi / length, thickness, P_SPEED, 1)
    error = abs(nearest_mode(case, omega)[0] - 1)
    case["time"]["end"] = 0.01 / (error * omega)  # in which this wave's phase is off by 1%
    result = kerf.Simulation(case)
    assert result.report["resolution"]["highest_frequency"] == pytest.approx(omega / (2 * np.pi), rel=0.3)


def test_a_pulse_runs_along_a_plate_and_a_poor_degree_is_named():
    case = {
        "grid": {"lower": [-0.012, -0.0117], "upper": [0.228, 0.0123], "cells": [120, 12]},
        "shape": [{"rectangle": {"lower": [0, -0.0005], "upper": [0.225, 0.0005]}, "role": "fluid"}],
        "equation": {"type": "elastic", "p_speed": 5900, "s_speed": 3200, "density": 7850},
        "solution": {"initial": [0] * 5},
        "point_source": [{"position": [0.0001, 0], "signal": [0, "tone_burst(1e5, 5, t)", 0, 0, 0]}],
        "boundary": {"default": "free"},
        "scheme": {"degree": 2},
        "time": {"end": 1.6e-4},
        "output": {"probes": {"near": [0.03, 0], "far": [0.11, 0]}, "frequencies": [1e5]},
    }
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        result = kerf.solve(case, threads=1)
    assert any("bending wave" in str(each.message) and "degree 3" in str(each.message) for each in caught)
    assert "bending wave of a plate 0.001 thick" in result.summary
    probes = result.response.probes
    assert abs(probes["far"][0, 1] / probes["near"][0, 1]) == pytest.approx(1, abs=0.02)
