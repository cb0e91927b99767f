"""No mode that the grid carries may ring unless the problem has it. KERF_BODIES=all tries every body."""

import itertools
import os

import kerf
import numpy as np
import pytest
from scipy import linalg

RINGS = 20  # the Q from which a run lists even a weak resonance

# By kind: the wall or the material for sound, the same for a solid, and the slowest speed in each.
KINDS = {
    "rigid": ("wall", "clamped", 1, 0.55),
    "soft": ("soft", "free", 1, 0.55),
    "heavy": ({"density": 13, "sound_speed": 13**-0.5}, {"density": 8}, 13**-0.5, 0.55),
    "light": ({"density": 0.1}, {"density": 0.3, "p_speed": 0.6, "s_speed": 0.33}, 1, 0.33),
}


def body_case(corners, width, kind, solid, degree, shift):
    """A body among unit cells, with open sides. It is round if it has no corners."""
    cells = int(np.ceil(width)) + 3
    centre = cells / 2 + shift
    angles = 0.4 + 2 * np.pi * np.arange(corners) / max(corners, 1)
    shape = {"name": "body"}
    if corners:
        shape["polygon"] = centre + width / 2 * np.stack([np.cos(angles), np.sin(angles)], axis=1)
    else:
        shape.update(circle={"center": list(centre), "radius": width / 2}, tolerance=1e-4 * width)
    boundary = {"default": "open"}
    filling = KINDS[kind][solid]
    if isinstance(filling, str):
        boundary["body"] = filling
    else:
        shape["material"] = filling
    return {
        "grid": {"lower": [0, 0], "upper": [cells, cells], "cells": [cells, cells]},
        "shape": [shape],
        "equation": {"type": "elastic", "p_speed": 1, "s_speed": 0.55} if solid else {"type": "acoustics"},
        "solution": {"initial": [0] * (5 if solid else 3)},
        "boundary": boundary,
        "scheme": {"degree": degree},
        "time": {"end": 10},
    }


def modes(case, highest):
    """The angular frequencies up to one, and their Q, from all eigenvalues of the operator."""
    rate = kerf.Simulation(case, threads=1).operator(memories=True).rate
    moving = np.flatnonzero(rate.getnnz(axis=1))
    values = linalg.eigvals(rate[moving][:, moving].toarray(), overwrite_a=True)
    assert values.real.max() < 1e-6
    values = values[(values.imag > 0.02 * highest) & (values.imag < highest)]
    return values.imag, values.imag / np.maximum(-2 * values.real, 1e-12)


def bodies():
    every = list(itertools.product((1, 2, 3), (0, 1), KINDS, (0, 3), (0.1, 0.4, 1.3, 3, 6)))
    if os.environ.get("KERF_BODIES") == "all":
        return every
    return [body for body in every if body[0] == 1][::3] + [
        (2, 0, "rigid", 3, 1.3), (2, 0, "soft", 0, 0.1), (2, 0, "heavy", 0, 3), (2, 0, "light", 0, 6),
        (2, 1, "soft", 0, 1.3), (2, 1, "heavy", 3, 0.4), (3, 0, "rigid", 0, 0.4), (3, 0, "heavy", 0, 1.3)]


@pytest.mark.parametrize("degree, solid, kind, corners, width", bodies())
def test_a_body_rings_only_with_modes_of_its_own(degree, solid, kind, corners, width):
    shift = np.random.default_rng([degree, solid, corners, int(10 * width)]).uniform(-0.5, 0.5, 2)
    highest = (0.25 + 0.6 * degree) * KINDS[kind][2 + solid]
    omegas, qs = modes(body_case(corners, width, kind, solid, degree, shift), highest)
    ringing = omegas[qs > RINGS]
    if len(ringing):  # a true mode stays where it is when the grid cuts the body elsewhere
        assert not isinstance(KINDS[kind][solid], str)
        moved, moved_qs = modes(body_case(corners, width, kind, solid, max(degree, 2), -shift), 1.2 * highest)
        for omega in ringing:
            assert min(abs(moved[moved_qs > RINGS / 4] / omega - 1)) < (0.1 if degree == 1 else 0.02)


def resonator(grid, shapes, source, signal, probe, end, band):
    return kerf.solve({
        "grid": grid, "shape": shapes,
        "equation": {"type": "maxwell", "polarization": "Hz", "units": "natural"},
        "solution": {"initial": [0, 0, 0]},
        "point_source": [{"position": source, "signal": [signal, 0, 0]}],
        "boundary": {"default": "absorbing"},
        "scheme": {"degree": 3},
        "time": {"end": end},
        "output": {"probes": {"inside": probe}, "resonances": band},
    }, threads=1).resonances


def test_a_rod_has_the_modes_of_bessels_functions_and_no_others():
    found = resonator(
        {"lower": [-0.8, -0.8], "upper": [0.8, 0.8], "cells": [10, 10]},
        [{"circle": {"center": [0.03, 0.02], "radius": 0.36}, "material": {"permittivity": 13}}],
        [0.25, 0.1], "exp(-((t-8)/2)^2)*sin(2*pi*0.35*(t-8))", [-0.2, 0.15], 120, [0.15, 0.6])
    assert found.frequency == pytest.approx([0.28102, 0.44678, 0.59725], rel=3e-4)
    assert found.q == pytest.approx([5.96, 8.22, 23.5], rel=0.02)


def test_a_cavity_between_holes_in_a_guide_has_one_mode(data):
    found = kerf.solve(data / "holey-guide.toml", {"output.directory": None}, threads=1).resonances
    assert found.frequency == pytest.approx([0.2351], rel=1.5e-3)  # Meep's, on a fine grid
    assert found.q == pytest.approx([380], rel=0.1)


def test_the_operator_does_not_grow_with_the_edges_of_a_curve():
    def size(tolerance):
        case = body_case(0, 1.8, "heavy", 0, 3, np.array([0.1, 0.2]))
        case["shape"][0]["tolerance"] = tolerance
        rate = kerf.Simulation(case).operator(memories=True).rate
        return rate.shape[0], rate.nnz

    assert size(1e-6) == pytest.approx(size(1e-3), rel=0.05)
