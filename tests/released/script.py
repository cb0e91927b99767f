"""A user's script for the first release of the Python package. It works in the current folder."""

import warnings

import kerf
import numpy as np

found = {}
box = {
    "grid": {"lower": [0, 0], "upper": [1, 0.7], "cells": [6, 4]},
    "equation": {"type": "acoustics", "sound_speed": 1},
    "solution": {"exact": ["cos(pi*x)*cos(pi*t)", lambda x, y, t: np.sin(np.pi * x) * np.sin(np.pi * t), 0]},
    "boundary": {"default": "wall"},
    "scheme": {"degree": 2},
    "time": {"end": 20},
    "output": {"probes": {"mic": [0.2, 0.3]}, "resonances": [0.3, 0.8]},
}
result = kerf.solve(box, set={"scheme.degree": 3}, threads=1, progress=False)
found["mode"] = result.resonances.frequency[0]
found["error"] = abs(result.probes["mic"][:, 0] - np.cos(0.2 * np.pi) * np.cos(np.pi * result.times)).max()
assert result.finished and result.step == result.steps == result.report["steps"]
assert result.unknowns == ["p", "vx", "vy"] and "degree 3" in result.summary
assert result.sample([0.1, 2], [0.1, 0.1]).shape == (2, 3) and result.means.shape == (24, 3)

simulation = kerf.Simulation(box, threads=1)
simulation.advance(10)
simulation.checkpoint("early.h5")
simulation.run(until=1)
again = kerf.Simulation(box, restart="early.h5").run(until=1)
found["after_restart"] = abs(again.coefficients - simulation.coefficients).max()
operator, state = simulation.operator(memories=False), simulation.coefficients.ravel()
found["energy"] = state @ operator.mass @ state / 2 / simulation.energy

mesh = kerf.mesh({"grid": {"lower": [0, 0], "upper": [2, 1], "cells": [8, 4]},
                  "shape": [{"polygon": np.array([[0.3, 0.2], [0.8, 0.2], [0.8, 0.7]])}]})
mesh.save("mesh.h5")
found["area"] = mesh.areas.sum()

with warnings.catch_warnings():
    warnings.simplefilter("ignore", kerf.KerfWarning)
    duct = kerf.solve({
        "grid": {"lower": [0, 0], "upper": [2, 0.1], "cells": [20, 1]},
        "shape": [{"rectangle": {"lower": [1.03, -1], "upper": [3, 1]}, "material": {"density": 3}}],
        "equation": {"type": "acoustics"},
        "solution": {"initial": [0, 0, 0]},
        "boundary": {"left": {"inflow": ["ricker(1, t - 1.5)", "ricker(1, t - 1.5)", 0]},
                     "right": "absorbing", "default": "wall"},
        "scheme": {"degree": 2},
        "time": {"end": 7},
        "output": {"probes": {"behind": [1.5, 0.05]}, "frequencies": [1], "maps": [1],
                   "reference": "ricker(1, t - 1.5)"},
    })
found["transmitted"] = abs(duct.response.probes["behind"][0, 0])
assert abs(abs(duct.sample_map(1, 1.5, 0.05)[0]) - found["transmitted"]) < 1e-3
