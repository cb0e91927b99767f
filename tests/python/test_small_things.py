"""Point sources, bodies smaller than a cell, and waves far longer than the box."""

import kerf
import numpy as np
import pytest
from known import cylinder_width, tunnel_hoop_stress
from scipy.special import hankel1


def open_space(half, degree, end, **tables):
    """Sound of speed 1 on unit cells."""
    return {"grid": {"lower": [-half, -half], "upper": [half, half], "cells": [2 * half, 2 * half]},
            "equation": {"type": "acoustics"}, "solution": {"initial": [0, 0, 0]},
            "boundary": {"default": "absorbing"}, "scheme": {"degree": degree}, "time": {"end": end},
            **tables}


@pytest.mark.parametrize("degree", [2, 3])
@pytest.mark.parametrize("source", [(0, 0), (0.5, 0.5), (0.01, 0.37)])
def test_five_cells_from_a_point_source_the_field_is_hankels(degree, source):
    ks, angles = np.array([0.05, 0.15, 0.4]), np.radians([0, 5, 30, 45, 90, 180, 200, 270])
    ways = np.stack([np.cos(angles), np.sin(angles)], axis=1)
    response = kerf.solve(open_space(
        7, degree, 330, point_source=[{"position": list(source), "signal": ["ricker(0.03, t - 45)", 0, 0]}],
        output={"frequencies": list(ks / (2 * np.pi)),
                "probes": {f"p{k}": list(source + 5 * way) for k, way in enumerate(ways)}}),
        threads=1).response
    for k, way in enumerate(ways):
        found = response.probes[f"p{k}"]
        pressure, speed = ks / 4 * hankel1(0, 5 * ks), 1j * ks / 4 * hankel1(1, 5 * ks)
        assert max(abs(found[:, 0] / pressure - 1)) < 0.01
        assert max(np.linalg.norm(found[:, 1:] / speed[:, None] - way, axis=1)) < 0.1


@pytest.mark.parametrize("source", [[0, 0], [0.3, 0], [0.2, 0.4]])
def test_the_field_at_a_point_source_gives_the_power_that_it_emits(source):
    response = kerf.solve(open_space(
        6, 3, 60, point_source=[{"position": source, "signal": ["ricker(0.15, t - 9)", 0, 0]}],
        output={"frequencies": [1 / 6], "probes": {"there": source}}), threads=1).response
    assert response.probes["there"][0, 0].real == pytest.approx(2 * np.pi / 6 / 4, rel=0.15)


def scattered_by(shape, wall, degree=3):
    case = open_space(4, degree, 42, shape=[{"name": "rod", **shape}] if shape else [],
                      incident={"direction": 0, "signal": "ricker(0.13, t - 15)"},
                      output={"frequencies": [0.42 / (2 * np.pi), 1.05 / (2 * np.pi)], "far_field": 4})
    case["boundary"].update({"rod": wall} if wall else {})
    return kerf.solve(case, threads=1).response


def decibels_off(response, radius, soft):
    exact = [cylinder_width(2 * np.pi * f, radius, soft, response.angles) for f in response.frequencies]
    return abs(10 * np.log10(response.scattering_width / exact)).max()


@pytest.mark.parametrize("wall", ["wall", "soft"])
@pytest.mark.parametrize("radius", [0.02, 0.035, 0.07, 0.15, 0.35, 0.55, 0.65])
def test_a_rod_smaller_than_a_cell_scatters_to_a_decibel(wall, radius):
    for centre in ([0, 0], [0.5, 0.5], np.random.default_rng(int(1000 * radius)).uniform(-0.5, 0.5, 2)):
        response = scattered_by({"circle": {"center": list(centre), "radius": radius}}, wall)
        assert decibels_off(response, radius, wall == "soft") < 1


def test_a_small_soft_square_scatters_as_the_rod_of_its_capacity():
    response = scattered_by({"rectangle": {"lower": [0.2, -0.03], "upper": [0.28, 0.05]}}, "soft")
    assert decibels_off(response, 0.59017 * 0.08, True) < 0.5


def test_a_small_heavy_rod_scatters_as_a_rigid_one():
    rod = {"circle": {"center": [0.3, 0.1], "radius": 0.1}, "material": {"density": 1000}}
    response = scattered_by(rod, None)
    assert decibels_off(response, 0.1, False) < 1


def test_an_empty_box_scatters_nothing():
    assert scattered_by(None, None).scattering_width.max() < 2e-8


def test_a_body_too_small_to_refine_is_named():
    with pytest.warns(kerf.KerfWarning, match="outline of 'rod' is only 0.0063 of a cell"):
        scattered_by({"circle": {"center": [0.3, 0.1], "radius": 0.001}, "tolerance": 1e-6}, "soft")


def test_a_small_body_that_a_low_degree_would_hide_is_named():
    with pytest.warns(kerf.KerfWarning, match="'rod' is far smaller than a cell.*degree = 3"):
        scattered_by({"circle": {"center": [0.3, 0.1], "radius": 0.05}}, "wall", degree=2)


def test_a_small_body_with_a_given_pressure_radiates_hankels_function():
    k, radius = 0.6, 0.05
    case = open_space(4, 3, 60, shape=[{"name": "rod", "circle": {"center": [0.2, 0.1], "radius": radius}}],
                      output={"frequencies": [k / (2 * np.pi)], "probes": {"far": [3.2, 0.1]},
                              "monitor": True})
    case["boundary"]["rod"] = {"pressure": "ricker(0.1, t - 14)"}
    result = kerf.solve(case, threads=1)
    exact = hankel1(0, 3 * k) / hankel1(0, k * radius)
    assert result.response.probes["far"][0, 0] == pytest.approx(exact, rel=0.03)
    assert result.report["monitor"]["mass_defect"] < 1e-11


def test_the_stress_round_a_tunnel_three_cells_in_radius_is_that_of_the_series():
    angles = np.radians(np.arange(0, 360, 15))
    response = kerf.solve({
        "grid": {"lower": [-2.03, -2.07], "upper": [1.97, 1.93], "cells": [12, 12]},
        "shape": [{"name": "tunnel", "circle": {"center": [0, 0], "radius": 1}}],
        "equation": {"type": "elastic", "p_speed": 1.732, "s_speed": 1},
        "solution": {"initial": [0] * 5},
        "incident": {"direction": 0, "signal": "ricker(0.25, t - 8)"},
        "boundary": {"tunnel": "free", "default": "absorbing"},
        "scheme": {"degree": 3},
        "time": {"end": 30},
        "output": {"frequencies": [0.3],
                   "probes": {f"p{k}": [np.cos(a), np.sin(a)] for k, a in enumerate(angles)}},
    }, threads=1).response
    xx, yy, xy = np.array([response.probes[f"p{k}"][0, 2:] for k in range(len(angles))]).T
    hoop = xx * np.sin(angles)**2 + yy * np.cos(angles)**2 - xy * np.sin(2 * angles)
    exact = tunnel_hoop_stress(0.6 * np.pi, 1.732, angles)
    assert abs(hoop - exact).max() < 0.05 * abs(exact).max()
    assert abs(hoop[12]) == pytest.approx(abs(exact[12]), abs=0.02)  # in front, where it nearly vanishes


@pytest.mark.parametrize("cells", [8, 22])
def test_a_wave_170_boxes_long_takes_its_power_away(cells):
    response = kerf.solve({
        "grid": {"lower": [-0.1, -0.1], "upper": [0.1, 0.1], "cells": [cells, cells]},
        "shape": [{"name": "source", "circle": {"center": [0, 0], "radius": 0.05}}],
        "equation": {"type": "acoustics", "sound_speed": 343, "density": 1.2},
        "solution": {"initial": [0, 0, 0]},
        "boundary": {"source": {"normal_velocity": "ricker(80, t - 0.02)"}, "default": "absorbing"},
        "scheme": {"degree": 2},
        "time": {"end": 0.06},  # the wake after it holds 6% of the power at 10 Hz
        "output": {"frequencies": [10, 20, 50], "sections": {"quarter": [[0.08, -0.08], [0.08, 0.08]]}},
    }, threads=1).response
    k = 2 * np.pi * response.frequencies / 343
    exact = 1.2 * 343 / (2 * k * abs(hankel1(1, 0.05 * k))**2)
    assert response.power["quarter"] == pytest.approx(exact, rel=0.03)


def test_a_wave_too_long_for_the_layers_is_named():
    with pytest.warns(kerf.KerfWarning, match="2000 times as long as the box"):
        kerf.Simulation(open_space(2, 1, 10, output={"frequencies": [1 / 8000], "probes": {"p": [0, 0]}}))
