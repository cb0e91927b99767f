"""Properties that jump inside cells, rasters in degrees, and shapes from their thresholds."""

from pathlib import Path

import kerf
import numpy as np
import pytest
from known import through_slab
from numpy.testing import assert_allclose

pytestmark = pytest.mark.usefixtures("no_doubts")

WATER, BONE, LOSS = (1500, 1000), (2800, 1850), 128944


def slab_case(equation):
    return {"grid": {"lower": [-0.002, 0], "upper": [0.02, 0.001], "cells": [22, 1]},
            "equation": {"type": "acoustics", **equation}, "solution": {"initial": [0, 0, 0]},
            "ports": {"in": [-0.002, 0]}, "incident": {"port": "in", "signal": "ricker(2e5, t - 8e-6)"},
            "boundary": {"left": "absorbing", "right": "absorbing", "default": "wall"},
            "scheme": {"degree": 3}, "time": {"end": 8e-5},
            "output": {"frequencies": [1e5, 2e5], "probes": {"behind": [0.015, 0.0005]}}}


def behind_slab(frequencies, thickness):
    in_water = np.exp(2j * np.pi * frequencies * (0.017 - thickness) / WATER[0])
    return through_slab(frequencies, thickness, WATER, BONE, LOSS) * in_water


@pytest.mark.parametrize("begin, end", [(0.0062, 0.0127), (0.00655, 0.01295), (0.00612, 0.00631)])
@pytest.mark.parametrize("given_as", ["expression", "function", "raster"])
def test_a_jump_inside_a_cell_is_averaged_and_doubted(begin, end, given_as):
    def given(outside, inside):
        def function(x, y=None):
            return np.where((x > begin) & (x < end), inside, outside)

        return {"expression": f"x > {begin} && x < {end} ? {inside} : {outside}", "function": function,
                "raster": function(np.linspace(-0.002, 0.02, 8801)[None, 1::2])}[given_as]

    case = slab_case({"sound_speed": given(WATER[0], BONE[0]), "density": given(WATER[1], BONE[1]),
                      "damping": given(0, LOSS)})
    with pytest.warns(kerf.KerfWarning, match="jumps inside . cell.*factor of 1.8.*shape"):
        result = kerf.solve(case, {"scheme.split_corners": False, "output.frequencies": [2e4, 5e4]})
    expected = behind_slab(result.response.frequencies, end - begin)
    assert_allclose(result.response.probes["behind"][:, 0], expected, rtol=0.03)


@pytest.mark.parametrize("bone", ["x > 0.0062 && x < 0.0127", "abs(x - 0.00945) <= 0.00325",
                                  "1 - (x < 0.0062 || x > 0.0127)",
                                  "(sign(x - 0.0062) - sign(x - 0.0127))/2"])
def test_cells_are_cut_where_an_expression_jumps(bone):
    case = slab_case({"sound_speed": "1500 + 1300*bone", "density": "1000 + 850*bone",
                      "damping": f"{LOSS}*bone"})
    response = kerf.solve(case, {"definitions.bone": bone, "output.frequencies": [2e5, 5e5]}).response
    assert_allclose(response.probes["behind"][:, 0], behind_slab(response.frequencies, 0.0065), rtol=0.01)


@pytest.mark.parametrize("inside, shape", [
    ("hypot(x - 0.3, y - 0.6) < 0.21", {"circle": {"center": [0.3, 0.6], "radius": 0.21}}),
    ("x > 0.13 && x < 0.44 && y > 0.55", {"rectangle": {"lower": [0.13, 0.55], "upper": [0.44, 2]}})])
def test_a_jump_in_an_expression_is_as_good_as_a_material(room, inside, shape):
    by_formula = kerf.solve(room, {"equation.density": f"{inside} ? 5 : 1"})
    by_shape = kerf.solve(room, {"shape.1": {**shape, "material": {"density": 5}}})
    assert_allclose(by_formula.probes["mic"], by_shape.probes["mic"], atol=3e-4)


def test_smooth_media_and_jumps_on_grid_lines_keep_their_values_at_the_centres():
    for speed in "1500 + 300*sin(400*x)", "x > 0.006 ? 2800 : 1500", "x > 0.0062 ? 880 + 1e5*x : 1500", \
            np.array([[1500, 2800] * 11]):
        report = kerf.Simulation(slab_case({"sound_speed": speed})).report
        assert (report["averaged_cells"], report["mesh"]["cells"]) == (0, 22)


def test_a_property_need_only_make_sense_at_the_centres():
    sliver = "abs(x - 0.00612) < 1e-4 ? -1 : 1000"
    result = kerf.Simulation(slab_case({"density": sliver, "sound_speed": 1500}))
    assert result.report["averaged_cells"] == 0


def test_the_threshold_of_a_scan_gives_a_bone_its_exact_place():
    x = np.linspace(-0.003, 0.021, 97)
    scan = np.tile(np.clip(1000 - 4e5 * (abs(x - 0.00945) - 0.00325), 0, 2000), (2, 1))
    case = slab_case({"sound_speed": WATER[0], "density": WATER[1]})
    case["shape"] = [{"raster": {"values": scan, "x": x, "y": [-0.001, 0.002], "above": 1000},
                      "material": {"sound_speed": BONE[0], "density": BONE[1], "damping": LOSS}}]
    response = kerf.solve(case).response
    assert_allclose(response.probes["behind"][:, 0], behind_slab(response.frequencies, 0.0065), rtol=2e-3)


def write_island(lon, lat):
    """As GEBCO gives it: elevations at 15 arc seconds. The coast is a circle of 5 km."""
    step, count = 1 / 240, 100
    offsets = (np.arange(count) - 49.5) * step
    north = 1 - 0.00669438 * np.sin(np.radians(lat))**2
    east, up = np.meshgrid(np.radians(offsets) * 6378137 / north**0.5 * np.cos(np.radians(lat)),
                           np.radians(offsets[::-1]) * 6335439 / north**1.5)
    np.savetxt("gebco.asc", np.maximum(-80, 0.02 * (5000 - np.hypot(east, up))), "%.3f", comments="",
               header=f"ncols {count}\nnrows {count}\nxllcorner {lon - 50 * step}\n"
                      f"yllcorner {lat - 50 * step}\ncellsize {step}\nNODATA_value -32767")


@pytest.fixture
def island():
    chart = {"file": "gebco.asc", "projection": "local"}
    return {"grid": {"lower": [-12e3, -12e3], "upper": [12e3, 12e3], "cells": [20, 20]},
            "shape": [{"name": "land", "raster": {**chart, "above": 0}}],
            "equation": {"type": "water_waves", "depth": {**chart, "scale": -1, "minimum": 1}},
            "solution": {"initial": ["exp(-((x + 9e3)^2 + y^2)/3e3^2)", 0, 0]},
            "boundary": {"default": "wall"}, "scheme": {"degree": 2}, "time": {"end": 100}}


@pytest.mark.parametrize("lon, lat", [(-9.5, 38.5), (179.95, -17)])
def test_a_chart_of_elevations_in_degrees_gives_the_coast_and_the_depth(island, lon, lat):
    write_island(lon, lat)
    report = kerf.solve(island).report
    assert 24e3**2 - report["mesh"]["area"] == pytest.approx(np.pi * 5000**2, rel=3e-3)
    assert report["wave_speed"] == pytest.approx(np.sqrt(9.81 * 80))
    tide = kerf.Simulation(island, {"equation.depth.offset": 2}).report
    assert tide["wave_speed"] == pytest.approx(np.sqrt(9.81 * 82))
    sea = kerf.mesh(island, {"shape.0.raster.above": None, "shape.0.raster.below": 0,
                             "shape.0.role": "fluid"})
    assert sea.areas.sum() == pytest.approx(report["mesh"]["area"])


def test_rasters_share_the_origin_of_a_projected_shape(island):
    write_island(-9.5, 38.5)
    Path("buoy.wkt").write_text("POLYGON((-9.51 38.55, -9.49 38.55, -9.49 38.57, -9.51 38.57, -9.51 38.55))")
    island["shape"].append({"file": "buoy.wkt", "projection": "local"})
    faces = kerf.mesh(island).faces
    coast = faces.starts[faces.boundary == 4]
    assert_allclose((coast.min(axis=0) + coast.max(axis=0)) / 2, [0, -0.06 * 111e3], atol=30)


@pytest.mark.parametrize("settings, words", [
    ({"equation.depth.scale": 1, "equation.depth.minimum": None}, "equation.depth: .*positive.*scale = -1"),
    ({"equation.depth.projection": None}, 'equation.depth: .*projection = "local"'),
    ({"shape.0.raster.below": 1}, "either 'above' or 'below'"),
    ({"equation.depth.projection": None, "equation.depth.units": "km"}, "needs projection"),
])
def test_a_chart_that_is_misread_is_refused_with_the_remedy(island, settings, words):
    write_island(-9.5, 38.5)
    with pytest.raises(kerf.InputError, match=words):
        kerf.Simulation(island, settings)


def test_water_waves_that_are_short_beside_the_depth_are_doubted(room):
    room["equation"] = {"type": "water_waves", "depth": 0.25}
    with pytest.warns(kerf.KerfWarning, match="at the frequency 1 they are only 5.2 times .* 20% too fast"):
        kerf.Simulation(room, {"output.frequencies": [0.1, 1]})
    with pytest.warns(kerf.KerfWarning, match="long beside the depth"):
        kerf.Simulation(room)
    kerf.Simulation(room, {"output.frequencies": [0.3]})
    kerf.Simulation(room, {"equation.depth": 0.02})
