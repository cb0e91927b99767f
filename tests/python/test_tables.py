"""Impedances, absorptions, recordings and rasters, as instruments and data sheets give them."""

from pathlib import Path

import kerf
import numpy as np
import pytest
from known import miki_lining
from numpy.testing import assert_allclose

pytestmark = pytest.mark.usefixtures("no_doubts")

THIRDS = 125 * 2**(np.arange(13) / 3)
AIR = 1.2 * 343


def lining(frequencies):
    return miki_lining(frequencies, 1e4, 0.05, 343)


def check_lining(tube, header, columns, keys):
    np.savetxt("z.csv", np.transpose(columns), delimiter=",", header=header, comments="", encoding="utf-8")
    response = kerf.solve(tube, {"boundary.right": {"impedance": {"file": "z.csv", **keys}}}).response
    known = lining(response.frequencies)
    assert_allclose(response.reflection * np.exp(-2j * np.pi * response.frequencies / 343),
                    (known - 1) / (known + 1), atol=0.01)


Z = lining(THIRDS)
FORMS = [
    ("f,re,im", [THIRDS, AIR * Z.real, AIR * Z.imag], {}),
    ("Frequency (Hz),Re(Z/rho c),Im(Z/rho c)", [THIRDS, Z.real, Z.imag], {}),
    ("f,Re(Z/Z0),Im(Z/Z0)", [THIRDS, Z.real, Z.imag], {}),
    ("f,Re Z/ρc,Im Z/ρc", [THIRDS, Z.real, Z.imag], {}),
    ("f,re,im", [THIRDS, Z.real, Z.imag], {"normalized": True}),
    ("f (Hz),|Z|,phi", [THIRDS, AIR * abs(Z), np.angle(Z)], {}),
    ("phase (deg),magnitude [Pa s/m],freq", [np.angle(Z, True), AIR * abs(Z), THIRDS], {}),
    ("a,b,c", [THIRDS, AIR * abs(Z), np.angle(Z, True)], {"form": "size_degrees"}),
    ("f,re,im", [THIRDS, AIR * Z.real, -AIR * Z.imag], {"convention": "+iwt"}),
    ("f (kHz),R (krayl),X (krayl)", [THIRDS / 1e3, AIR * Z.real / 1e3, AIR * Z.imag / 1e3],
     {"frequency_scale": 1e3, "scale": 1e3}),
    ("alpha,im,f,re", [0 * THIRDS, AIR * Z.imag, THIRDS, AIR * Z.real], {"columns": [3, 4, 2]}),
]


@pytest.mark.parametrize("header, columns, keys", FORMS)
def test_each_form_of_an_impedance_table_gives_the_same_wall(tube, header, columns, keys):
    check_lining(tube, header, columns, keys)


@pytest.mark.parametrize("frequencies", [THIRDS, np.array([250, 500, 1000])])
def test_a_table_with_the_other_sign_is_turned_and_doubted(tube, frequencies):
    impedance = AIR * lining(frequencies)
    check_lining(tube, "", [frequencies, impedance.real, impedance.imag], {})
    with pytest.warns(kerf.KerfWarning, match=r'convention = "\+iwt"'):
        check_lining(tube, "", [frequencies, impedance.real, -impedance.imag], {})


def test_a_table_may_start_at_no_frequency(tube):
    Path("z.csv").write_text("0,800,0\n1000,800,0\n2000,800,0\n")
    response = kerf.solve(tube, {"boundary.right": {"impedance": {"file": "z.csv"}}}).response
    assert_allclose(abs(response.reflection), (800 - AIR) / (800 + AIR), atol=3e-3)


@pytest.mark.parametrize("text, words", [
    ("f,Re Y,Im Y\n1,2,3\n2,2,3", "'Y'.*form"), ("f,alpha,beta\n1,2,3\n2,2,3", "'ALPHA'.*form"),
    ("omega,re,im\n1,2,3\n2,2,3", "frequency_scale"), ("f,re (Mrayl),im\n1,2,3\n2,2,3", "key scale"),
    ("f,abs,phase\n1,2,1\n2,2,1", "degrees or in radians"), ("f,re,phase\n1,2,1\n2,2,1", "mixes"),
    ("f,re,im,alpha\n1,2,3,4\n2,2,3,4", "key columns"),
])
def test_a_header_that_is_not_understood_is_refused_with_its_key(tube, text, words):
    Path("z.csv").write_text(text + "\n")
    with pytest.raises(kerf.InputError, match=words):
        kerf.Simulation(tube, {"boundary.right": {"impedance": {"file": "z.csv"}}})


def from_all_directions(reflection):
    """Paris's formula, in closed form."""
    admittance = (1 - reflection) / (1 + reflection)
    g, b = admittance.real, admittance.imag + 1e-9
    return 8 * g * (1 - g * np.log(1 + (2 * g + 1) / (g * g + b * b))
                    + (g * g - b * b) / b * np.arctan(b / (g * g + b * b + g)))


OCTAVES = [125, 250, 500, 1000, 2000, 4000]


@pytest.mark.parametrize("incidence", ["normal", "random"])
@pytest.mark.parametrize("shares", [[0.02, 0.06, 0.14, 0.37, 0.6, 0.65], [0.28, 0.22, 0.17, 0.09, 0.1, 0.11],
                                    [0.15, 0.55, 0.9, 0.93, 0.85, 0.8]])
def test_a_wall_absorbs_by_octave_band_as_its_data_sheet_says(tube, incidence, shares):
    response = kerf.solve(tube, {
        "boundary.right": {"absorption": np.transpose([OCTAVES, shares]), "incidence": incidence},
        "incident.signal": "exp(-((t - 0.001)/0.0001)^2)", "grid.upper": [0.2, 0.01], "ports.mouth": [0, 0],
        "output.frequencies": OCTAVES}).response
    at_wall = response.reflection * np.exp(-0.8j * np.pi * response.frequencies / 343)
    assert_allclose(response.absorption if incidence == "normal" else from_all_directions(at_wall), shares,
                    atol=0.03)


def test_one_share_may_be_for_all_directions_and_bands_need_their_incidence(tube):
    response = kerf.solve(tube, {"boundary.right": {"absorption": 0.5, "incidence": "random"}}).response
    assert_allclose(from_all_directions(abs(response.reflection)), 0.5, atol=2e-3)
    for wall, words in (({"absorption": [[125, 0.1], [250, 0.2]]}, 'incidence = "random"'),
                        ({"absorption": [[125, 10], [250, 20]], "incidence": "random"}, "from 0 to 1"),
                        ({"absorption": [[250, 0.1], [125, 0.2]], "incidence": "normal"}, "rise")):
        with pytest.raises(kerf.InputError, match=words):
            kerf.Simulation(tube, {"boundary.right": wall})


STEPS = np.arange(41)
BUMP = np.sin(np.pi * STEPS / 40)**2


def rows(form):
    return "".join(form(k, f"{value:.6f}") + "\n" for k, value in zip(STEPS, BUMP))


def signal_at(text, keys, time):
    """The value that a case sees."""
    Path("record.txt").write_text(text)
    return kerf.Simulation({
        "signals": {"s": {"file": "record.txt", **keys}},
        "grid": {"lower": [0, 0], "upper": [1, 1], "cells": [1, 1]}, "time": {"end": 0},
        "equation": {"type": "advection", "velocity": [1, 0]}, "solution": {"initial": f"s({time})"},
        "boundary": {"default": "open"}}).means[0, 0]


RECORDS = {
    "rigol": ("X,CH1,CH2,Start,Increment,\nSequence,Volt,Volt,-1.000000e-03,1.000000e-04\n"
              + rows(lambda k, v: f"{k},0,{v},"), {"channel": 2}, 0),
    "keysight": ("x-axis,1\n\nsecond,Volt\n" + rows(lambda k, v: f"{k / 1e4:+.3E},{v}"), {}, 1e-3),
    "tektronix": (rows(lambda k, v: {0: "Record Length,4.1e+01", 1: "Sample Interval,1e-04"}.get(k, ",")
                       + f",,{k / 1e4:.6f},{v},"), {}, 1e-3),
    "noaa": ("Date Time, Water Level, Sigma\n"
             + rows(lambda k, v: f"2020-01-01 {k // 10:02}:{k % 10 * 6:02},{v},0.01"), {}, 3600),
    "geoclaw": ("# gauge_id= 1 location=( 0.0 0.0 ) num_var= 4\n# level, time, q[  1  2  3], eta, aux[]\n"
                + rows(lambda k, v: f" 02 {10 * k:.7E} 100 0.0 0.0 {v}"), {}, 100),
    "hours": ("Time (hr),Level (m)\n" + rows(lambda k, v: f"{k},{v}"), {"time_scale": 3600}, 36000),
    "late": ("time,eta\n" + rows(lambda k, v: f"{265 + k},{v}"), {"start": 1}, 11),
    "by keys": ("a note\n1,2\nn,volts,note,t\n" + rows(lambda k, v: f"{k},{v},fine,{k / 2}"),
                {"skip_lines": 2, "columns": [4, 2]}, 5),
}


@pytest.mark.parametrize("name", RECORDS)
def test_a_recording_is_read_with_its_own_times(name):
    assert signal_at(*RECORDS[name]) == pytest.approx(0.5, abs=1e-5)


@pytest.mark.parametrize("heading", ["Time (hr)", "Samples", "t [days]", "t/fortnight", "Frame", "t (ms)"])
def test_times_that_are_not_seconds_need_their_scale(heading):
    with pytest.raises(kerf.InputError, match="time_scale"):
        signal_at(f"{heading},y\n" + rows(lambda k, v: f"{k},{v}"), {}, 10)


def test_a_spreadsheets_days_are_not_taken_for_seconds():
    with pytest.raises(kerf.InputError, match="'DATE'.*time_scale"):
        signal_at("Date Time,Water Level\n" + rows(lambda k, v: f"{43831 + k / 240},{v}"), {"start": 0}, 10)


def test_a_name_for_the_time_that_is_not_known_is_doubted():
    with pytest.warns(kerf.KerfWarning, match="'STUNDE'.*time_scale"):
        assert signal_at("Stunde,y\n" + rows(lambda k, v: f"{k},{v}"), {}, 10) == pytest.approx(0.5)


def test_a_record_outside_the_run_is_doubted(tube):
    tube.update(signals={"s": (265 + STEPS / 1e3, BUMP)}, output=None)
    with pytest.warns(kerf.KerfWarning,
                      match="'s' is zero throughout the run.*from 265 to 265.04.*start = 0"):
        kerf.Simulation(tube, {"incident.signal": "s(t)"})
    kerf.Simulation(tube, {"incident.signal": "s(t + 265)"})


def test_a_signal_that_drives_nothing_is_no_reference(room):
    room.update(signals={"old": (STEPS / 100, BUMP)}, output={**room["output"], "frequencies": [1]})
    with pytest.raises(kerf.InputError, match="reference"):
        kerf.Simulation(room, {"solution.source": ["exp(-30*x^2)*ricker(1, t)", 0, 0]})
    kerf.Simulation(room, {"solution.source": ["exp(-30*x^2)*old(t)", 0, 0]})


def cells_of(text):
    Path("raster.txt").write_text(text)
    return kerf.Simulation({
        "grid": {"lower": [-0.5, -0.5], "upper": [2.5, 1.5], "cells": [3, 2]}, "time": {"end": 0},
        "equation": {"type": "advection", "velocity": [1, 0]},
        "solution": {"initial": {"file": "raster.txt"}}, "boundary": {"default": "open"}}).means[:, 0]


@pytest.mark.parametrize("values", ["4 5 6\n1 2 3\n", "4\n5\n6\n1\n2\n3\n"])
@pytest.mark.parametrize("header", ["3 ncols\n2 nrows\n0 xlower\n0 ylower\n1 cellsize\n-9999 nodata_value\n",
                                    "3 mx\n2 my\n0 xllcenter\n0 yllcenter\n1 cellsize\n-9999 nodata_value\n"])
def test_geoclaws_rasters_are_read(header, values):
    assert_allclose(cells_of(header + values), [1, 2, 3, 4, 5, 6])


def test_scattered_soundings_are_no_raster():
    soundings = np.random.default_rng(2).random((200, 4)) + [0, 0, 5, 0]
    with pytest.raises(kerf.InputError, match="scattered"):
        cells_of("".join(f"{x:.4f} {y:.4f} {depth:.2f} {error:.2f}\n" for x, y, depth, error in soundings))
