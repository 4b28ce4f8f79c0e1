"""Rotations and derivatives by healpy."""
import healpy as hp
import numpy as np

from harmonics import joined, maps_in, parts


def rotate(alms, a, b, c):
    """For the Euler angles of a frame, in degrees."""
    sets = np.atleast_2d(joined(alms))
    for alm in sets:
        hp.rotate_alm(alm, *np.radians([-a, -b, -c]))
    return parts(sets)


def rotate_by_name(alms, old, new):
    return parts(hp.Rotator(coord=[old, new]).rotate_alm(joined(alms)))


def derivatives(alms, nside):
    return hp.alm2map_der1(joined(alms), nside)[1:]


def rotate_map(path, a, b, c):
    rotator = hp.Rotator(rot=[a, b, c], eulertype="Y")
    return rotator.mat, rotator.rotate_map_alms(maps_in(path), use_pixel_weights=False)
