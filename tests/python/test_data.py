import numpy as np
import pytest
import shapely.geometry
from numpy.testing import assert_allclose, assert_array_equal
from scipy.interpolate import interp1d

import kerf

X, Y = np.meshgrid(np.linspace(0, 1, 5), np.linspace(0, 1, 4))


def same(case, settings, as_text, tolerance=1e-13):
    assert_allclose(kerf.solve(case, settings).coefficients, kerf.solve(case, as_text).coefficients,
                    rtol=0, atol=tolerance)


def test_an_outline_is_an_array_or_has_a_geo_interface(room):
    ring = shapely.geometry.box(0.13, 0.13, 0.9, 0.8).difference(shapely.geometry.Point(0.5, 0.5).buffer(0.2))
    features = {"type": "FeatureCollection", "features": [
        {"type": "Feature", "properties": {"depth": np.float32("nan")}, "geometry": ring}]}
    for outline in (ring, features, ring.wkt):
        mesh = kerf.mesh(room, {"shape.0.polygon": outline, "shape.0.role": "fluid"})
        assert mesh.areas.sum() == pytest.approx(ring.area, rel=1e-14)
    for shapes in ([ring], ring):
        assert kerf.mesh({**room, "shape": shapes}).areas.sum() == pytest.approx(1 - ring.area, rel=1e-14)
    assert kerf.mesh(room, {"shape.0.polygon": ring.exterior}).areas.sum() == pytest.approx(1 - 0.77 * 0.67)
    corners = np.array([[0, 0.5, 0], [0, 0, 0.25]], dtype=np.float32).T
    assert kerf.mesh(room, {"shape.pillar.polygon": corners}).areas.sum() == pytest.approx(15 / 16)


def test_a_map_in_degrees_is_projected():
    basin = shapely.geometry.box(5, 60, 5.02, 60.002)
    mesh = kerf.mesh({"grid": {"lower": [-600, -200], "upper": [600, 200], "cells": [12, 4]},
                      "shape": [{"polygon": basin, "projection": "local", "role": "fluid"}]})
    assert mesh.areas.sum() == pytest.approx(1116.0 * 222.8, rel=1e-3)


def test_a_basin_at_60_degrees_north_has_its_seiche():
    basin = shapely.geometry.box(5, 60, 5 + 1000 / 55800, 60.002)
    result = kerf.solve({
        "grid": {"lower": [-50, -50], "upper": [1050, 250], "cells": [22, 6]},
        "shape": [{"polygon": basin, "projection": "local", "origin": [5, 60], "role": "fluid"}],
        "equation": {"type": "water_waves", "depth": 10}, "solution": {"initial": ["exp(-(x/400)^2)", 0, 0]},
        "boundary": {"default": "wall"}, "scheme": {"degree": 2}, "time": {"end": 2500},
        "output": {"probes": {"gauge": [30, 100]}, "resonances": [0.001, 0.007]}})
    assert_allclose(1 / result.resonances.frequency, [2000 / 98.1**0.5], rtol=1e-3)


def test_an_initial_state_is_a_function_or_an_array(room):
    as_text = {"solution.initial": ["x + 2*y", 1, "x*y"]}
    same(room, {"solution.initial": lambda x, y: (x + 2 * y, 1, x * y)}, as_text)
    same(room, {"solution.initial": [lambda x, y: x + 2 * y, 1, "x*y"]}, as_text)
    same(room, {"solution.initial.0": {"values": X + 2 * Y, "values_at": "corners"},
                "solution.initial.1": np.ones((2, 3), dtype=int),
                "solution.initial.2": {"values": (X * Y)[::-1], "x": X[0], "y": Y[::-1, 0]}}, as_text)
    stacked = np.stack([X + 2 * Y, 1 + 0 * X, X * Y], axis=-1)
    same(room, {"solution.initial": {"values": stacked, "values_at": "corners"}}, as_text)


def test_a_medium_is_a_function_or_an_array(room):
    lens = {"circle": {"center": [0.3, 0.7], "radius": 0.2}}
    as_text = {"equation.sound_speed": "1 + x*y", "shape.1": {**lens, "material": {"density": "2 + y"}}}
    same(room, {"equation.sound_speed": lambda x, y: 1 + x * y,
                "shape.1": {**lens, "material": {"density": {"values": 2 + Y, "x": X[0], "y": Y[:, 0]}}}},
         as_text, 1e-11)


def test_a_signal_is_a_function_or_samples(room):
    def source(signal):
        return {"point_source": [{"position": [0.2, 0.8], "signal": [signal, 0, 0]}]}

    times = np.linspace(0, 0.5, 2001)
    as_text = source("sin(9*t)^3")
    same(room, source(lambda t: np.sin(9 * t)**3), as_text, 1e-8)
    same(room, source((times, np.sin(9 * times)**3)), as_text, 1e-8)
    same(room, source([times, np.sin(9 * times)**3]), as_text, 1e-8)
    same(room, source(interp1d(times, np.sin(9 * times)**3, "cubic")), as_text, 1e-6)
    same(room, {**source("2*voice(t)"), "signals.voice": lambda t: np.sin(9 * t)**3 / 2}, as_text, 1e-8)
    same(room, {"boundary.left": {"normal_velocity": np.square}},
         {"boundary.left": {"normal_velocity": "t^2"}}, 1e-8)


def test_fields_may_depend_on_time(mode):
    same(mode, {"solution.source": lambda x, y, t: [x * t, 0, y], "boundary.left.inflow.0": 0,
                "boundary.left.inflow": [lambda x, y, t: y + t, 0, 0]},
         {"solution.source": ["x*t", 0, "y"], "boundary.left.inflow": ["y + t", 0, 0]}, 1e-10)


def test_no_python_is_called_while_stepping(room):
    calls = []

    def counted(function):
        return lambda *arguments: calls.append(len(arguments[0])) or function(*arguments)

    simulation = kerf.Simulation(room, {
        "grid.cells": [60, 60], "shape": [], "boundary.default": "absorbing",
        "solution.initial": [counted(lambda x, y: x * y), 0, 0],
        "equation.density": counted(lambda x, y: 1 + x),
        "point_source": [{"position": [0.2, 0.8], "signal": [counted(np.sin), 0, 0]}]})
    assert len(calls) < 600
    calls.clear()
    assert simulation.run().finished and calls == []


def test_a_restart_notices_another_array(room):
    kerf.solve(room, {"equation.density": 1 + X}).checkpoint("end.h5")
    assert kerf.solve(room, {"equation.density": 1 + X}, restart="end.h5").finished
    with pytest.raises(ValueError, match="equation.density"):
        kerf.solve(room, {"equation.density": 1 + Y}, restart="end.h5")


def test_data_may_change_or_go_once_it_is_given(room):
    values = 1 + X
    simulation = kerf.Simulation(room, {"equation.density": values})
    values[:] = np.nan
    del values
    probes, mesh = simulation.run().probes, simulation.mesh
    del simulation
    assert_array_equal(probes["mic"], kerf.solve(room, {"equation.density": 1 + X}).probes["mic"])
    assert mesh.faces.lengths.min() > 0
