"""Ports, and where an incident wave enters."""

import warnings

import kerf
import numpy as np
import pytest
from known import miki_lining, through_slab
from numpy.testing import assert_allclose

pytestmark = pytest.mark.usefixtures("no_doubts")

SIGNAL = "exp(-((t - 0.002)/0.0003)^2)"
SIDE_OUTLET = [[-1, 0.03], [0, 0.03], [0, -0.08], [0.2, -0.08], [0.2, 0.08], [0.13, 0.08], [0.13, 1],
               [0.1, 1], [0.1, 0.08], [0, 0.08], [0, 0.06], [-1, 0.06]]
FROM_FINITE_ELEMENTS = np.array([1.964e-5, 2.627e-6, 1.955e-6])
INCIDENT_POWER = 0.03 / (2 * 1.2 * 343)


@pytest.fixture
def muffler():
    return {
        "grid": {"lower": [-0.1, -0.1], "upper": [0.25, 0.15], "cells": [14, 10]},
        "shape": [{"name": "duct", "role": "fluid", "polygon": SIDE_OUTLET}],
        "equation": {"type": "acoustics", "sound_speed": 343, "density": 1.2},
        "solution": {"initial": [0, 0, 0]},
        "ports": {"inlet": [-0.1, 0.045], "outlet": [0.115, 0.15]},
        "incident": {"port": "inlet", "signal": SIGNAL},
        "boundary": {"duct": "wall", "default": "absorbing"},
        "scheme": {"degree": 2},
        "time": {"end": 0.05},
        "output": {"frequencies": [100, 400, 800]},
    }


def test_a_plane_wave_does_not_enter_a_side_outlet(muffler):
    response = kerf.solve(muffler, {"incident": {"direction": 0, "signal": SIGNAL},
                                    "output.sections": {"out": [[0.2, 0.12], [0.05, 0.12]]}}).response
    assert_allclose(response.power["out"], FROM_FINITE_ELEMENTS, rtol=0.01)
    assert_allclose(response.power["outlet"], FROM_FINITE_ELEMENTS, rtol=0.01)
    assert_allclose(response.power["inlet"], -FROM_FINITE_ELEMENTS, rtol=0.01)


@pytest.mark.parametrize("driven, other", [("inlet", "outlet"), ("outlet", "inlet")])
def test_the_loss_is_the_same_both_ways_and_the_rest_comes_back(muffler, driven, other):
    response = kerf.solve(muffler, {"incident.port": driven}).response
    passed = FROM_FINITE_ELEMENTS / INCIDENT_POWER
    assert_allclose(response.transmission_loss[other], -10 * np.log10(passed), atol=0.05)
    assert_allclose(abs(response.reflection)**2, 1 - passed, atol=3e-3)
    assert_allclose(response.transmission_loss[driven], -10 * np.log10(1 - passed), atol=0.03)
    assert_allclose(response.absorption, 0, atol=2e-3)


def test_the_loss_is_that_of_the_ports_own_signal_whatever_the_reference(muffler):
    usual = kerf.solve(muffler).response
    other = kerf.solve(muffler, {"output.reference": "3*exp(-((t - 0.003)/0.0002)^2)"}).response
    assert_allclose(other.transmission_loss["outlet"], usual.transmission_loss["outlet"], atol=1e-3)
    assert_allclose(other.reflection, usual.reflection, atol=1e-4)


def test_one_of_two_ducts_on_a_side_is_driven_and_a_plane_wave_into_both_is_doubted(muffler):
    ducts = [{"name": "duct", "role": "fluid", "rectangle": {"lower": [-1, low], "upper": [1, low + 0.03]}}
             for low in (-0.071, 0.033)]
    muffler.update(shape=ducts, ports={"inlet": [-0.1, 0.045], "end": [0.25, 0.045], "other": [0.25, -0.06]})
    response = kerf.solve(muffler).response
    assert_allclose(response.transmission_loss["end"], 0, atol=1e-3)
    assert min(response.transmission_loss["other"]) > 200 and max(abs(response.reflection)) < 1e-3
    with pytest.warns(kerf.KerfWarning, match="2 separate openings.*incident.port"):
        kerf.Simulation(muffler, {"incident": {"direction": 0, "signal": SIGNAL}})


@pytest.mark.parametrize("width", [0.3, 1e-3])
def test_a_duct_thinner_than_a_cell_reflects_from_its_closed_end(tube, width):
    tube["shape"] = [{"name": "duct", "role": "fluid",
                      "rectangle": {"lower": [-1, 0.013], "upper": [0.37, 0.013 + 0.05 * width]}}]
    response = kerf.solve(tube, {"ports.mouth": [0, 0.013]}).response
    assert_allclose(response.reflection, np.exp(4j * np.pi * response.frequencies * 0.37 / 343), atol=0.01)


@pytest.mark.parametrize("incident", [{"direction": 0}, {"port": "air"}])
def test_a_wave_passes_into_a_substrate(incident):
    response = kerf.solve({
        "grid": {"lower": [-1, 0], "upper": [1, 0.1], "cells": [40, 2], "periodic": [False, True]},
        "shape": [{"rectangle": {"lower": [0.01, -9], "upper": [9, 9]}, "material": {"permittivity": 12.25}}],
        "equation": {"type": "maxwell", "polarization": "Ez", "units": "natural"},
        "solution": {"initial": [0, 0, 0]}, "ports": {"air": [-1, 0.05], "glass": [1, 0.05]},
        "incident": {**incident, "signal": "ricker(1, t - 3)"}, "boundary": {"default": "absorbing"},
        "scheme": {"degree": 3}, "time": {"end": 20}, "output": {"frequencies": [1]}}).response
    assert response.power["glass"] / 0.05 == pytest.approx(4 * 3.5 / 4.5**2, rel=5e-3)


def test_a_solid_sends_its_fastest_wave_through_a_periodic_port():
    response = kerf.solve({
        "grid": {"lower": [0, 0], "upper": [0.2, 2], "cells": [2, 20], "periodic": [True, False]},
        "shape": [{"rectangle": {"lower": [-9, 0.73], "upper": [9, 1.1]}, "material": {"density": 3}}],
        "equation": {"type": "elastic", "p_speed": 1, "s_speed": 0.5}, "solution": {"initial": [0] * 5},
        "ports": {"above": [0.1, 2], "below": [0.1, 0]},
        "incident": {"port": "above", "signal": "ricker(0.7, t - 2)"}, "boundary": {"default": "absorbing"},
        "scheme": {"degree": 3}, "time": {"end": 16}, "output": {"frequencies": [0.5, 0.9]}}).response
    known = through_slab(response.frequencies, 0.37, (1, 1), (1, 3))
    assert_allclose(response.transmission_loss["below"], -20 * np.log10(abs(known)), atol=0.01)


@pytest.mark.parametrize("port, speed", [("low", 600), ("high", 343)])
def test_a_lining_in_two_fluids_absorbs_in_each_as_it_should(tube, port, speed):
    tube.update(grid={"lower": [0, 0], "upper": [0.5, 0.2], "cells": [25, 10]},
                shape=[{"name": "partition", "rectangle": {"lower": [-1, 0.08], "upper": [2, 0.12]}},
                       {"rectangle": {"lower": [-1, -1], "upper": [2, 0.1]},
                        "material": {"sound_speed": 600, "density": 0.4}}],
                ports={"low": [0, 0.04], "high": [0, 0.16]})
    response = kerf.solve(tube, {"incident.port": port, "scheme.degree": 2, "time.end": 0.015,
                                 "boundary.right": {"flow_resistivity": 1e4, "thickness": 0.05}}).response
    impedance = miki_lining(response.frequencies, 1e4, 0.05, speed)
    assert_allclose(response.absorption, 1 - abs((impedance - 1) / (impedance + 1))**2, atol=0.01)


@pytest.mark.parametrize("settings, words", [
    ({"ports.inlet": [0.1, 0]}, r"ports.inlet: .*nearest such opening is at \(0.1"),
    ({"ports.inlet": [-0.1, -0.05]}, "ports.inlet: .*where a duct meets an absorbing side"),
    ({"ports.twin": [-0.1, 0.05]}, "ports.twin: .*same opening as 'inlet'"),
    ({"incident.port": "inlte"}, "incident.port: .*did you mean 'inlet'"),
    ({"incident.direction": 0}, "incident.direction"),
    ({"boundary.default": "open"}, "needs an absorbing side"),
    ({"boundary.duct": "soft"}, "ports.inlet: .*none runs along 'duct'"),
    ({"boundary.duct": {"absorption": 0.2}}, "none runs along 'duct'"),
    ({"equation.density": "1 + y"}, "the medium changes across it"),
    ({"shape": None, "boundary.duct": None, "ports.outlet": None}, "it is no duct"),
    ({"output.sections": {"inlet": [[0, 0], [0, 1]]}}, "a section has that name too"),
])
def test_a_port_that_cannot_be_is_refused(muffler, settings, words):
    with pytest.raises(kerf.InputError, match=words):
        kerf.Simulation(muffler, settings)


@pytest.mark.parametrize("shape, words", [
    ({"name": "ground", "line": {"through": [0, -0.03], "degrees": 0}},
     "'ground' meets .* slant of 12 degrees"),
    ({"rectangle": {"lower": [-9, 0], "upper": [9, 0.03]}, "material": {"density": 2}}, "a material meets"),
])
def test_what_meets_an_absorbing_side_at_a_slant_is_doubted(muffler, shape, words):
    muffler.update(ports=None, incident=None, output=None, shape=[shape],
                   boundary={"default": "absorbing", "ground": "wall" if "name" in shape else None})
    kerf.Simulation(muffler, {"shape.0.rotate": 1})
    with pytest.warns(kerf.KerfWarning, match=words):
        kerf.Simulation(muffler, {"shape.0.rotate": 12})


def test_a_side_absorbs_if_any_material_needs_it():
    """Outside the material, each unknown is a wave of its own."""
    case = {"grid": {"lower": [0, 0], "upper": [1, 1], "cells": [8, 8]},
            "shape": [{"rectangle": {"lower": [0.5, -1], "upper": [2, 2]},
                       "material": {"H": [[2, 1], [1, 2]]}}],
            "equation": {"type": "system", "A": [[1, 0], [0, -1]], "B": [[1, 0], [0, 0.5]]},
            "solution": {"initial": ["exp(-9*(x - 0.5)^2)", 0]}, "boundary": {"default": "absorbing"},
            "scheme": {"degree": 2}, "time": {"end": 0}}
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        assert kerf.Simulation(case).report["layer_cells"] > 0
