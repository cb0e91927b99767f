"""Patches, data that is narrower than a cell, and walls that cover each other."""

import kerf
import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import special

PULSE = "ricker(2000, t - 0.001)"
CABINET = [[0, 0], [0.956305, 0.292372], [0.810119, 0.770524], [-0.146186, 0.478152]]


@pytest.fixture
def baffle():
    return {"grid": {"lower": [-0.2, 0], "upper": [0.2, 0.1], "cells": [20, 5]},
            "equation": {"type": "acoustics", "sound_speed": 343, "density": 1.2},
            "solution": {"initial": [0, 0, 0]}, "boundary": {"bottom": "wall", "default": "absorbing"},
            "scheme": {"degree": 3}, "time": {"end": 0.01},
            "output": {"reference": PULSE, "frequencies": [500, 2000], "probes": {"mic": [0, 0.09]}}}


def rayleigh(frequency, middle, width):
    omega = 2 * np.pi * frequency
    x = middle + width * (np.arange(200) - 99.5) / 200
    return 1.2 * omega / 2 * width * special.hankel1(0, omega / 343 * np.hypot(x, 0.09)).mean()


@pytest.mark.parametrize("middle, width", [(0, 0.012), (0.01, 0.005), (0.0137, 0.0004), (0.02, 0.07)])
@pytest.mark.parametrize("given_as", ["expression", "patch"])
def test_a_piston_in_a_baffle_has_the_field_of_rayleighs_integral(baffle, middle, width, given_as, no_doubts):
    if given_as == "patch":
        baffle["patches"] = {"piston": [[middle - width / 2, 0], [middle + width / 2, 0]]}
        baffle["boundary"]["piston"] = {"normal_velocity": PULSE}
    else:
        piston = f"(abs(x - {middle}) < {width / 2} ? 1 : 0)*{PULSE}"
        baffle["boundary"]["bottom"] = {"normal_velocity": piston}
    found = kerf.solve(baffle).response.probes["mic"][:, 0]
    assert_allclose(found, [rayleigh(f, middle, width) for f in (500, 2000)],
                    rtol=0.005 if given_as == "patch" else 0.02)


def closed_room(degree, **tables):
    """Its mass of p grows by all that is put in."""
    return {"grid": {"lower": [0, 0], "upper": [1, 1], "cells": [10, 10]},
            "shape": [{"name": "disc", "circle": {"center": [0.7, 0.3], "radius": 0.17}}],
            "equation": {"type": "acoustics"}, "solution": {"initial": [0, 0, 0]},
            "boundary": {"default": "wall"}, "scheme": {"degree": degree}, "time": {"end": 0.2}, **tables}


def mass(case, settings):
    result = kerf.solve(case, settings)
    return result.means[:, 0] @ result.mesh.areas


BLOBS = [("hypot(x - {0}, y - {1}) < 0.012 ? 1 : 0", np.pi * 0.012**2),
         ("exp(-((x - {0})^2 + (y - {1})^2)/0.003^2)", np.pi * 0.003**2),
         ("exp(-((x - {0})^2 + (y - {1})^2)/0.04^2)", np.pi * 0.04**2),
         ("abs(x - {0} + 0.3*(y - {1})) < 0.002 && abs(y - {1}) < 0.1 ? 1 : 0", 0.004 * 0.2)]


@pytest.mark.parametrize("degree", [0, 1, 3])
@pytest.mark.parametrize("blob, strength", BLOBS)
def test_narrow_initial_data_and_sources_keep_their_strength(degree, blob, strength):
    for place in (0.3, 0.7), (0.25, 0.65), (0.412, 0.577):
        shape = blob.format(*place)
        for settings, total in (({"solution.initial": [shape, 0, 0]}, strength),
                                ({"solution.source": [f"({shape})*cos(t/9)", 0, 0]}, strength * 0.2),
                                ({"solution.source": [f"({shape})*cos(x*y*t/9)", 0, 0]}, strength * 0.2)):
            assert mass(closed_room(degree), settings) == pytest.approx(total, rel=0.02), settings


def test_a_narrow_feature_counts_on_a_background_and_in_a_cut_cell():
    room = closed_room(2)
    blob = "(hypot(x - 0.545, y - 0.41) < 0.006 ? 1 : 0)"
    background = mass(room, {"solution.initial": [1, 0, 0]})
    added = mass(room, {"solution.initial": [f"1 + {blob}", 0, 0]}) - background
    assert added == pytest.approx(np.pi * 0.006**2, rel=0.02)


@pytest.mark.parametrize("degree", [0, 2])
def test_a_fine_image_and_a_function_keep_their_strength(degree):
    image = np.zeros((300, 300))
    image[[200, 211, 260], [41, 90, 150]] = 1
    np.save("image.npy", image)
    for first in image, {"file": "image.npy", "first_row": "bottom"}:
        found = mass(closed_room(degree), {"solution.initial": [first, 0, 0]})
        assert found == pytest.approx(3 / 300**2, 0.02)

    def source(x, y, t):
        return 1.0 * (np.hypot(x - 0.312, y - 0.77) < 0.012), 0, 0

    found = mass(closed_room(degree), {"solution.source": source})
    assert found == pytest.approx(np.pi * 0.012**2 * 0.2, 0.02)


def test_noise_is_not_averaged_away():
    def noise(x, y):
        return np.sin(1e9 * x * y), 0, 0

    assert kerf.Simulation(closed_room(0), {"solution.initial": noise}).means[:, 0].std() > 0.5


def test_an_image_with_a_pixel_for_each_cell_gives_the_cells_their_values():
    image = np.random.default_rng(1).random((10, 10))
    result = kerf.Simulation(closed_room(0, shape=None), {"solution.initial": [image, 0, 0]})
    assert_allclose(result.means[:, 0], image.ravel(), rtol=1e-12)


@pytest.mark.parametrize("degree", [0, 1, 3])
@pytest.mark.parametrize("angle", [0.4, np.pi / 2, 3.9])
def test_a_narrow_stretch_of_a_curve_pumps_what_it_should(degree, angle):
    x0, y0 = 0.7 + 0.17 * np.cos(angle), 0.3 + 0.17 * np.sin(angle)
    ends = [[0.7 + 0.17 * np.cos(angle + turn), 0.3 + 0.17 * np.sin(angle + turn)] for turn in (-0.05, 0.05)]
    ways = ({"boundary.disc": {"normal_velocity": f"hypot(x - {x0}, y - {y0}) < 0.0085 ? 1 : 0"}},
            {"boundary.disc": {"normal_velocity": lambda x, y, t: 1.0 * (np.hypot(x - x0, y - y0) < 0.0085)}},
            {"patches.pump": ends, "boundary.pump": {"normal_velocity": 1}})
    for settings in ways:
        pumped = mass(closed_room(degree), {**settings, "time.end": 2})
        assert pumped == pytest.approx(0.017 * 2, rel=0.02), settings


@pytest.fixture
def speaker():
    return {"grid": {"lower": [-0.4, -0.3], "upper": [1.2, 1.1], "cells": [16, 14]},
            "shape": [{"name": "cabinet", "polygon": CABINET}],
            "equation": {"type": "acoustics", "sound_speed": 343, "density": 1.2},
            "solution": {"initial": [0, 0, 0]},
            "boundary": {"driver": {"normal_velocity": "ricker(200, t - 0.01)"}, "cabinet": "wall",
                         "default": "absorbing"},
            "scheme": {"degree": 2}, "time": {"end": 0.08},
            "output": {"frequencies": [100, 200], "far_field": 4}}


def test_a_patch_on_a_slanted_cabinet_radiates_as_boundary_elements_say(speaker, no_doubts):
    result = kerf.solve(speaker, {"patches.driver": [[0.286891, 0.087712], [0.669413, 0.20466]]})
    assert abs(result.response.far_field[0, 3]) == pytest.approx(91.8, rel=0.01)
    assert result.report["mesh"]["boundaries"]["driver"] == pytest.approx(0.4, rel=1e-5)
    assert "cabinet 2.6, driver 0.4" in result.summary


def test_a_stored_mesh_takes_the_patches_that_it_lacks(speaker):
    patch = {"patches.driver": [[0.3, 0.09], [0.67, 0.2]], "time.end": 0.012}
    lengths = []
    for settings in patch, None:
        kerf.mesh(speaker, settings).save("mesh.h5")
        lengths.append(kerf.solve(speaker, patch, mesh="mesh.h5").report["mesh"]["boundaries"])
    assert lengths[0] == pytest.approx(lengths[1]) and lengths[0]["driver"] > 0.38


def test_a_driver_that_rounding_buries_is_doubted(speaker, no_doubts):
    driver = [[0.286891, 0.087712], [0.669413, 0.20466], [0.654795, 0.252475], [0.272273, 0.135527]]
    speaker["shape"].insert(0, {"name": "driver", "polygon": driver})
    with pytest.warns(kerf.KerfWarning,
                      match=r"'driver' is flush with 'cabinet', which buries \d\d%.*patches"):
        kerf.Simulation(speaker)
    kerf.Simulation(speaker, {"shape.0.translate": [0.003, -0.01]})


def test_a_wall_that_lies_on_a_side_with_the_default_is_doubted(tube, no_doubts):
    duct = {"name": "duct", "role": "fluid", "rectangle": {"lower": [-1, 0], "upper": [1, 0.04]}}
    tube.update(shape=[duct], boundary={"duct": "wall", "default": "absorbing"},
                ports=None, incident=None, output=None)
    with pytest.warns(kerf.KerfWarning, match="0.5 of the outline of 'duct' lies on the side 'bottom'"):
        kerf.Simulation(tube)
    kerf.Simulation(tube, {"boundary.bottom": "wall"})


@pytest.mark.parametrize("patches, words", [
    ({"cabinet": [[0, 0], [0.5, 0.1]]}, "patches.cabinet: .*has that name"),
    ({"default": [[0, 0], [0.5, 0.1]]}, "patches.default"),
    ({"driver": [[0, 0]]}, "two points"),
    ({"driver": [[0, 0], [1.2, 0.5]]}, "'cabinet' and 'right', which do not meet"),
    ({"driver": [[0, 0], [0.81, 0.77]]}, "about as long"),
    ({"driver": [[0, 0], [0.5, 0.15]], "more": [[0.3, 0.1], [0.8, 0.2]]},
     "patches.more: .*overlaps 'driver'"),
])
def test_a_patch_that_cannot_be_is_refused(speaker, patches, words):
    with pytest.raises(kerf.InputError, match=words):
        kerf.mesh(speaker, {"patches": patches})


@pytest.mark.parametrize("late", [
    {"solution.source": ["(hypot(x + 0.5, y) < 0.2)*tone_burst(1, 2, t) + "
                         "(hypot(x - 0.5, y) < 0.2)*tone_burst(1, 2, t - 60)", 0, 0]},
    {"solution.source": ["(hypot(x + 0.5, y) < 0.2)*tone_burst(1, 2, t - x*y) + "
                         "(hypot(x - 0.5, y) < 0.02)*tone_burst(1, 2, t - 60 - x*y)", 0, 0]},
    {"solution.source": lambda x, y, t: (
        (np.hypot(x - np.sign(t - 30) / 2, y) < 0.2) * np.sin(2 * np.pi * t) * (t % 60 < 2) * (t < 70),
        0, 0)},
    {"boundary.bottom": {"normal_velocity": "(abs(x + 0.5) < 0.2)*tone_burst(1, 2, t) + "
                                            "(abs(x - 0.37) < 0.01)*tone_burst(1, 2, t - 60)"}},
])
def test_a_run_waits_for_a_late_burst_in_another_place(late):
    result = kerf.solve({"grid": {"lower": [-1, -1], "upper": [1, 1], "cells": [10, 10]},
                         "equation": {"type": "acoustics"}, "solution": {"initial": [0, 0, 0]},
                         "boundary": {"default": "absorbing"}, "scheme": {"degree": 1},
                         "time": {"end": 300, "quiet": 1e-4}}, late)
    assert 61 < result.time < 90
