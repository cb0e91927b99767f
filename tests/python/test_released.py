import runpy
from pathlib import Path

import pytest


def test_a_script_written_for_a_release_still_runs():
    found = runpy.run_path(str(Path(__file__).parents[1] / "released/script.py"))["found"]
    assert found["mode"] == pytest.approx(0.5, rel=1e-3)
    assert found["error"] < 1e-3
    assert found["after_restart"] == 0
    assert found["area"] == pytest.approx(2 - 0.25 / 2)
    assert found["energy"] == pytest.approx(1, rel=1e-9)
    assert found["transmitted"] == pytest.approx(2 * 3 / (1 + 3), rel=0.01)
