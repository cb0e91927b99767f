import json
import os
import subprocess
import warnings
from pathlib import Path

import pytest


@pytest.fixture(autouse=True)
def in_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def data():
    return Path(__file__).resolve().parents[2] / "data"


@pytest.fixture
def program():
    """Runs kerf-solve, and gives its report or else its message."""
    def run(*arguments):
        done = subprocess.run([Path(os.environ["KERF_PROGRAMS"]) / "kerf-solve", *arguments, "--json"],
                              capture_output=True, text=True)
        return done.stderr if done.returncode else json.loads(done.stdout)

    return run


@pytest.fixture
def no_doubts():
    """Makes any warning fail the test, unless it is expected."""
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        yield


@pytest.fixture
def tube():
    """An impedance tube in air, whose right end is to be tested."""
    return {
        "grid": {"lower": [0, 0], "upper": [0.5, 0.05], "cells": [20, 1]},
        "equation": {"type": "acoustics", "sound_speed": 343, "density": 1.2},
        "solution": {"initial": [0, 0, 0]},
        "ports": {"mouth": [0, 0.02]},
        "incident": {"port": "mouth", "signal": "exp(-((t - 0.001)/0.0002)^2)"},
        "boundary": {"left": "absorbing", "default": "wall"},
        "scheme": {"degree": 3},
        "time": {"end": 0.04},
        "output": {"frequencies": [250, 500, 1000]},
    }


@pytest.fixture
def room():
    """A pulse in a room with a slanted pillar, off all grid lines."""
    return {
        "grid": {"lower": [0, 0], "upper": [1, 1], "cells": [12, 12]},
        "shape": [{"name": "pillar", "polygon": [[0.61, 0.52], [0.83, 0.61], [0.68, 0.79]]}],
        "equation": {"type": "acoustics"},
        "solution": {"initial": ["exp(-20*((x - 0.3)^2 + (y - 0.4)^2))", 0, 0]},
        "boundary": {"default": "wall"},
        "scheme": {"degree": 2},
        "time": {"end": 0.4},
        "output": {"probes": {"mic": [0.55, 0.31], "far": [0.9, 0.9]}},
    }


@pytest.fixture
def mode():
    """A standing wave with its exact solution."""
    return {
        "grid": {"lower": [0, 0], "upper": [1, 1], "cells": [8, 8]},
        "equation": {"type": "acoustics"},
        "solution": {"exact": ["cos(pi*x)*cos(pi*t)", "sin(pi*x)*sin(pi*t)", 0]},
        "boundary": {"default": "wall"},
        "scheme": {"degree": 3},
        "time": {"end": 0.3},
        "output": {"probes": {"mic": [0.2, 0.7]}},
    }
