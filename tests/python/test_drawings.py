"""Drawings and charts whose area is easily misread."""

from pathlib import Path

import kerf
import pytest

SMALL = '<rect width="10" height="10"/>'
LARGE = 'width="100" height="100"'


def area_of(name, text, half, **keys):
    Path(name).write_text(text)
    return kerf.mesh({"grid": {"lower": [-half, -half], "upper": [half, half], "cells": [3, 3]},
                      "shape": [{"file": name, "role": "fluid", **keys}]}).areas.sum()


@pytest.mark.parametrize("content", [
    f'<rect {LARGE} fill="#0000"/>{SMALL}', f'<rect {LARGE} fill="#12345600"/>{SMALL}',
    f'<rect {LARGE} fill="rgba(1, 2, 3, 0)"/>{SMALL}',
    f'<style>.a {{ display: none !important }}</style>'
    f'<rect class="a" style="display: inline" {LARGE}/>{SMALL}',
    f'<switch><rect systemLanguage="xx" {LARGE}/>{SMALL}</switch>'])
def test_invisible_shapes_do_not_count(content):
    drawing = f'<svg xmlns="http://www.w3.org/2000/svg">{content}</svg>'
    assert area_of("a.svg", drawing, 200) == pytest.approx(100)


def test_an_svg_may_have_a_namespace_prefix():
    text = '<ns0:svg xmlns:ns0="http://www.w3.org/2000/svg"><ns0:rect width="10" height="10"/></ns0:svg>'
    assert area_of("a.svg", text, 200) == pytest.approx(100)


def rings(east):
    """A square of two degrees with a hole of one."""
    return [[((east + x + 180) % 360 - 180, y) for x, y in ((-r, -r), (r, -r), (r, r), (-r, r), (-r, -r))]
            for r in (1, 0.5)]


@pytest.mark.parametrize("name, spell", [
    ("a.csv", lambda loops: "lon,lat\n" + "".join(f"{x},{y}\n" for loop in loops for x, y in loop)),
    ("a.wkt", lambda loops: "POLYGON(" + ",".join(
        "(" + ",".join(f"{x} {y}" for x, y in loop) + ")" for loop in loops) + ")")])
def test_a_hole_stays_one_across_the_date_line(name, spell):
    for east in 20, 180, 179.25:
        area = area_of(name, spell(rings(east)), 300, projection="local", units="km")
        assert area == pytest.approx(3 * 111.319 * 110.574, rel=1e-3)
