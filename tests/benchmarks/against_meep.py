"""Prints rows of the benchmark's table for Kerf against Meep, and plots error against run time.

Usage: against_meep.py KERF-SOLVE PLOT. Without Debian's python3-meep it does nothing.
"""

import contextlib
import importlib.util
import json
import math
import os
import pathlib
import subprocess
import sys
import tempfile
import time

os.environ["OMP_NUM_THREADS"] = os.environ["OPENBLAS_NUM_THREADS"] = "1"
DATA = pathlib.Path(__file__).resolve().parents[2] / "data"
RING = DATA / "ring.toml"
HOLEY_MODE = 0.235087  # from Kerf on 104 by 40 cells; 78 by 30 differ by 3e-6
RING_MODES = (0.1181916937, 0.1474310329, 0.1757793737)
DRUM_K = 19.409415226435012  # the fifth zero of J3
DRUM_MODE = DRUM_K / (2 * math.pi)
DRUM = f"""
grid = {{ lower = [-1.05, -1.05], upper = [1.05, 1.05], cells = [32, 32] }}
shape = [{{ role = "fluid", circle = {{ center = [0, 0], radius = 1 }} }}]
equation = {{ type = "maxwell", polarization = "Ez", units = "natural" }}
solution.initial = ["besselj(3, {DRUM_K}*hypot(x, y))*cos(3*atan2(y, x))", 0, 0]
boundary.default = "conductor"
scheme.degree = 3
time.end = {20 / DRUM_MODE}
output = {{ directory = "unused", probes.a = [0.22, 0.01], resonances = [2.9, 3.3] }}
"""


def worst_error(found, known):
    return max(min((abs(f / mode - 1) for f in found), default=1) for mode in known)


def kerf(case, cells, known, rows=None, *flags):
    """The seconds of the whole command, and its error."""
    start = time.perf_counter()
    done = subprocess.run([sys.argv[1], case, "--json", "--threads=1", "--set=output.directory=",
                           f"--set=grid.cells=[{cells},{rows or cells}]", *flags],
                          capture_output=True, check=True)
    seconds = time.perf_counter() - start
    return seconds, worst_error([r["frequency"] for r in json.loads(done.stdout)["resonances"]], known)


def meep_ring(resolution, tuned):
    """Tuned, it has the longest stable step and a mirror that halves its work."""
    import meep as mp

    start = time.perf_counter()
    height = 0 if tuned else 0.1
    run = mp.Simulation(
        cell_size=mp.Vector3(9, 9), resolution=resolution, boundary_layers=[mp.PML(2)],
        geometry=[mp.Cylinder(2, material=mp.Medium(index=3.4)), mp.Cylinder(1)],
        sources=[mp.Source(mp.GaussianSource(0.15, fwidth=0.1), mp.Ez, mp.Vector3(1.3, height))],
        Courant=0.7 if tuned else 0.5, symmetries=[mp.Mirror(mp.Y)] if tuned else [])
    inversion = mp.Harminv(mp.Ez, mp.Vector3(1.5, height), 0.15, 0.1)
    run.run(mp.after_sources(inversion), until=300)
    return time.perf_counter() - start, worst_error([m.freq for m in inversion.modes], RING_MODES)


def meep_holey_guide(resolution):
    """The case of data/holey-guide.toml, with a layer one unit thick and no mirror."""
    import meep as mp

    start = time.perf_counter()
    guide = mp.Block(mp.Vector3(mp.inf, 1.2, mp.inf), material=mp.Medium(epsilon=13))
    holes = [mp.Cylinder(0.36, center=mp.Vector3(x)) for x in (-2.7, -1.7, -0.7, 0.7, 1.7, 2.7)]
    pulse = mp.GaussianSource(0.25, width=7 / math.sqrt(2))
    run = mp.Simulation(cell_size=mp.Vector3(12.4, 6), resolution=resolution, boundary_layers=[mp.PML(1)],
                        geometry=[guide, *holes], sources=[mp.Source(pulse, mp.Hz, mp.Vector3())])
    inversion = mp.Harminv(mp.Hz, mp.Vector3(0.01, 0.02), 0.25, 0.1)
    run.run(mp.after_sources(inversion), until=250)
    return time.perf_counter() - start, worst_error([m.freq for m in inversion.modes], [HOLEY_MODE])


def meep_drum(resolution):
    """With two mirrors. The calls to Python that set the mode are not counted."""
    import meep as mp
    from scipy.special import jv

    start = time.perf_counter()
    run = mp.Simulation(
        cell_size=mp.Vector3(2.1, 2.1), resolution=resolution, default_material=mp.metal, Courant=0.7,
        geometry=[mp.Cylinder(1)], symmetries=[mp.Mirror(mp.X, phase=-1), mp.Mirror(mp.Y)])
    run.init_sim()
    set_up = time.perf_counter() - start
    run.initialize_field(mp.Dz, lambda p: complex(
        (p.norm() < 1) * jv(3, DRUM_K * p.norm()) * math.cos(3 * math.atan2(p.y, p.x))))
    start = time.perf_counter()
    inversion = mp.Harminv(mp.Ez, mp.Vector3(0.22, 0.01), DRUM_MODE, 0.4)
    run.run(inversion, until=20 / DRUM_MODE)
    strongest = max(inversion.modes, key=lambda mode: abs(mode.amp))
    return set_up + time.perf_counter() - start, worst_error([strongest.freq], [DRUM_MODE])


def plot(curves):
    from matplotlib.figure import Figure

    figure = Figure(figsize=(9, 3.6), layout="constrained")
    for axes, (title, runs) in zip(figure.subplots(1, 2), curves.items()):
        for (label, points), mark in zip(runs.items(), "os"):
            axes.loglog(*zip(*points), marker=mark, label=label)
        axes.set(title=title, xlabel="seconds", ylabel="error of the frequency")
        axes.grid(alpha=0.3)
        axes.legend()
    figure.savefig(sys.argv[2], dpi=100)


def print_row(what, ours, theirs, target):
    print(f"| {what} | {ours[0]:.2f} s, error {ours[1]:.0e} | {theirs[0]:.2f} s, error {theirs[1]:.0e} "
          f"| {ours[0] / theirs[0]:.2f} | {target} |")


def main():
    with tempfile.NamedTemporaryFile("w", suffix=".toml") as drum, contextlib.redirect_stdout(sys.stderr):
        import meep

        meep.verbosity(0)
        drum.write(DRUM)
        drum.flush()
        ring = {"Kerf": [kerf(RING, cells, RING_MODES) for cells in (6, 8, 11, 16)],
                "Meep": [meep_ring(resolution, True) for resolution in (10, 20, 40)]}
        plain = meep_ring(40, False)
        cavity = {"Kerf": [kerf(drum.name, cells, [DRUM_MODE]) for cells in (16, 24, 32, 48)],
                  "Meep": [meep_drum(resolution) for resolution in (60, 120, 240)]}
        holey = (kerf(DATA / "holey-guide.toml", 26, [HOLEY_MODE], 10, "--set=output.maps="),
                 meep_holey_guide(40))
    for cells, ours in ((11, ring["Kerf"][2]), (16, ring["Kerf"][3])):
        print_row(f"The ring on {cells}², against Meep's defaults at resolution 40", ours, plain, "≤ 0.2")
    print_row("The ring on 11², against Meep at its best there", ring["Kerf"][2], ring["Meep"][2], "")
    print_row("A metal cavity on 24², against resolution 240", cavity["Kerf"][1], cavity["Meep"][2], "")
    print_row("A cavity in a holey guide on 26 × 10, against resolution 40", *holey, "")
    plot({"Dielectric ring": ring, "Metal cavity": cavity})


if importlib.util.find_spec("meep"):
    main()
else:
    print("Meep is not installed, so its rows are skipped", file=sys.stderr)
