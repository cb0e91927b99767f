"""Answers from series and characteristic equations, with time as exp(-iωt)."""

import numpy as np
from scipy import optimize, special


def cylinder_width(k, radius, soft, degrees):
    """The scattering width of a soft or a rigid cylinder."""
    n, ka = np.arange(15)[:, None], k * radius
    modes = special.jv(n, ka) / special.hankel1(n, ka) if soft else special.jvp(n, ka) / special.h1vp(n, ka)
    return 4 / k * abs((np.where(n == 0, 1, 2) * modes * np.cos(n * np.radians(degrees))).sum(axis=0))**2


def tunnel_hoop_stress(omega, p_speed, angles):
    """On a free hole of radius 1 in a solid of density and shear speed 1, per unit of a P wave's velocity."""
    k, q, lame = omega / p_speed, omega, p_speed**2 - 2

    def stresses(n, value, slope):
        """Radial, shear and hoop stress of the n-th P potential, and of the n-th S potential."""
        f, f1, f2 = value(n, k), k * slope(n, k), k * k * slope(n, k, 2)
        g, g1, g2 = value(n, q), q * slope(n, q), q * q * slope(n, q, 2)
        squeeze = lame * k * k * f
        return (np.array([2 * f2 - squeeze, 2 * n * (f - f1), 2 * (f1 - n * n * f) - squeeze]),
                np.array([2 * n * (g1 - g), g1 - g2 - n * n * g, 2 * n * (g - g1)]))

    hoop = 0
    for n in range(25):
        incident = stresses(n, special.jv, special.jvp)[0] * (2 if n else 1) * 1j**n / (omega * k)
        scattered = np.array(stresses(n, special.hankel1, special.h1vp)).T
        total = incident + scattered @ np.linalg.solve(scattered[:2], -incident[:2])
        hoop = hoop + total[2] * np.cos(n * angles)
    return hoop


def bending_omega(k, thickness, p_speed, s_speed):
    """The lowest antisymmetric root of Rayleigh and Lamb's equation."""
    def misfit(omega):
        p, q = np.sqrt(k * k - (omega / p_speed)**2), np.sqrt(k * k - (omega / s_speed)**2)
        half = thickness / 2
        return (k * k + q * q)**2 * np.tanh(p * half) - 4 * k * k * p * q * np.tanh(q * half)

    thin = k * thickness * s_speed * np.sqrt((1 - (s_speed / p_speed)**2) / 3)
    guess = k * thin / np.hypot(1, thin / (0.92 * s_speed))
    return optimize.brentq(misfit, 0.8 * guess, min(1.2 * guess, 0.999 * k * s_speed), xtol=1e-14 * guess)


def miki_lining(frequency, resistivity, thickness, speed):
    """The impedance of a porous layer on a rigid back, over the fluid's."""
    ratio = np.asarray(frequency) / resistivity
    own = 1 + (0.0699 + 0.107j) * ratio**-0.632
    k = 2 * np.pi * np.asarray(frequency) / speed * (1 + (0.109 + 0.160j) * ratio**-0.618)
    return 1j * own / np.tan(k * thickness)


def through_slab(frequency, thickness, outer, inner, damping=0):
    """The wave that leaves a slab over the one that meets it. Each medium is (speed, density)."""
    phase = (2 * np.pi * np.asarray(frequency) + 1j * damping) / inner[0] * thickness
    ratio = np.prod(inner) / np.prod(outer)
    return 1 / (np.cos(phase) - 0.5j * (ratio + 1 / ratio) * np.sin(phase))
