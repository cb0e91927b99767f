import numpy as np
import pytest
import scipy.sparse
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from numpy.testing import assert_allclose, assert_array_equal

import kerf

ISLAND = {"name": "island", "circle": {"center": [0.2, 0.2], "radius": 0.02}}
LENS = {"name": "lens", "rectangle": {"lower": [0.1, 0.6], "upper": [0.4, 0.9]}, "material": {"density": 2}}


def signed_area(ring):
    x, y = ring.T
    return (x @ np.roll(y, -1) - y @ np.roll(x, -1)) / 2


def test_the_arrays_of_a_mesh_agree(room):
    mesh = kerf.mesh(room, {"shape.1": ISLAND, "shape.2": LENS, "grid.periodic": [True, False]})
    faces, cells = mesh.faces, range(len(mesh))
    assert_allclose([sum(map(signed_area, mesh.polygons.rings(cell))) for cell in cells], mesh.areas,
                    atol=1e-15)
    assert len(mesh.polygons.rings(int(mesh.locate(0.17, 0.17)))) == 2
    flows = faces.lengths[:, None] * faces.normals
    assert_allclose(np.add.reduceat(flows[:, 0] * (faces.starts + faces.ends)[:, 0] / 2, faces.offsets[:-1]),
                    mesh.areas, atol=1e-15)
    shared = faces.outer >= 0
    assert_array_equal(faces.inner[faces.twin[shared]], faces.outer[shared])
    assert_array_equal(flows[faces.twin[shared]], -flows[shared])
    assert_array_equal(faces.boundary < 0, shared)
    assert faces.lengths[faces.boundary == mesh.boundary_names.index("top")].sum() == pytest.approx(1)
    in_lens = mesh.regions == mesh.region_shapes.index(["lens"])
    assert_allclose(mesh.areas[in_lens] @ mesh.centroids[in_lens], [0.09 * 0.25, 0.09 * 0.75])
    assert mesh.adjacency()[0, 11] == pytest.approx(1 / 12) and mesh.locate(0.2, 0.2) == -1


def test_a_saved_mesh_opens_and_solves(room):
    whole = kerf.solve(room)
    whole.mesh.save("room.h5")
    assert_array_equal(kerf.read_mesh("room.h5").centroids, whole.mesh.centroids)
    assert_array_equal(kerf.solve(room, {"shape": None}, mesh="room.h5").means, whole.means)


def test_the_operator_is_the_step_of_degree_0(room):
    simulation = kerf.Simulation(room, {"scheme.degree": 0, "equation.density": 3})
    operator, state = simulation.operator(), simulation.coefficients.ravel()
    assert scipy.sparse.issparse(operator.rate) and operator.dt == simulation.dt
    assert state @ operator.mass @ state / 2 == pytest.approx(simulation.energy)
    simulation.advance()
    assert_allclose(simulation.coefficients.ravel(), state + operator.dt * operator.rate @ state, atol=1e-14)


def test_the_operator_of_degree_2_has_the_modes_of_the_box_and_no_growth(mode):
    operator = kerf.Simulation(mode, {"scheme.degree": 2, "grid.cells": [4, 4]}).operator()
    values = np.linalg.eigvals(operator.rate.toarray())
    assert values.real.max() < 1e-10 and abs(values - np.pi * 1j).min() < 2e-3


def test_the_weights_are_the_papers(data):
    simulation = kerf.Simulation(data / "ramp-advection.toml", {
        "grid.cells": [10, 10], "scheme.stabilization": "dod-paper"})
    weights, faces = simulation.weights(), simulation.mesh.faces
    assert weights and all(simulation.mesh.fractions[cell] < 0.4 for cell in weights)
    on_ramp = faces.normals[faces.boundary >= 4][0]
    velocity = simulation.report["wave_speed"] * np.array([-on_ramp[1], on_ramp[0]])
    for cell, weight in weights.items():
        own = slice(*faces.offsets[cell:cell + 2])
        inflow = faces.lengths[own] * np.maximum(0, -faces.normals[own] @ velocity)
        assert_allclose(weight.omega[:, 0, 0], inflow / inflow.sum(), atol=1e-12)
        capacity = simulation.mesh.areas[cell] / (simulation.dt * inflow.sum())
        assert weight.eta[0, 0] == pytest.approx(1 - min(1, capacity))


def colours_at(draw, *points):
    figure = Figure(figsize=(6, 5))
    axes = figure.subplots()
    assert draw(axes) is axes
    canvas = FigureCanvasAgg(figure)
    canvas.draw()
    pixels = np.asarray(canvas.buffer_rgba())[::-1, :, :3].astype(int)
    return [pixels[int(y), int(x)] for x, y in axes.transData.transform(points)]


def test_a_plot_shows_the_field_the_solid_and_its_outline(room):
    simulation = kerf.Simulation(room, {"solution.initial": ["x - y", 0, 0]})
    high, low, solid, outline = colours_at(lambda axes: simulation.plot("p", axes),
                                           (0.9, 0.1), (0.1, 0.9), (0.7, 0.64), (0.72, 0.565))
    assert high[0] > high[2] + 60 and low[2] > low[0] + 60
    assert_array_equal(solid, [217] * 3)
    assert outline.max() < 150


def test_a_function_is_drawn_over_an_earlier_plot_with_zero_white_and_solids_left_out(room):
    simulation = kerf.Simulation(room)
    zero, solid = colours_at(
        lambda axes: simulation.plot(lambda x, y: x - y, simulation.plot(ax=axes), vmax=0.3),
        (0.2, 0.2), (0.7, 0.64))
    assert zero.min() > 235
    assert_array_equal(solid, [217] * 3)


def test_a_plot_of_a_mesh_colours_its_pieces(room):
    mesh = kerf.mesh(room, {"shape.1": LENS})
    whole, piece, outside = colours_at(lambda axes: mesh.plot(ax=axes),
                                       (0.29, 0.79), (0.13, 0.63), (0.46, 0.46))
    assert_array_equal(whole, piece)
    assert abs(whole - outside).max() > 30
