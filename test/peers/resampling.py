"""Resampling by astropy and healpy together."""
import functools
import glob
import re

import healpy as hp
import numpy as np
from astropy.io import fits
from astropy.wcs import WCS


def write_noise(path, nside, nest):
    hp.write_map(path, np.random.default_rng(6).normal(size=12 * nside**2), nest=nest, coord="G", dtype=np.float64)


def pixels(source, image):
    """(our values, nearest, bilinear) for each pixel of an image made from a Galactic map."""
    ours, header = fits.getdata(image, header=True)
    # Shuffled, since wcslib spoils a batch whose y are all equal.
    y, x = np.unravel_index(np.random.default_rng(0).permutation(ours.size), ours.shape)
    sky = WCS(header).pixel_to_world(x, y).galactic
    on_sky = np.isfinite(sky.l.deg)
    values, point = hp.read_map(source, dtype=np.float64), (sky.l.deg[on_sky], sky.b.deg[on_sky])
    nearest, bilinear = np.full((2, ours.size), np.nan)
    nearest[on_sky] = values[hp.ang2pix(hp.get_nside(values), *point, lonlat=True)]
    bilinear[on_sky] = hp.get_interp_val(values, *point, lonlat=True)
    return ours[y, x], nearest, bilinear


def tile_errors(source, folder):
    """For each FITS tile, the largest difference from healpy's degraded map at astropy's place for its pixels."""
    values, errors = hp.read_map(source, dtype=np.float64), []
    degraded = functools.cache(lambda nside: hp.ud_grade(values, nside))
    for path in glob.glob(f"{folder}/Norder*/Dir*/Npix*.fits"):
        ours, header = fits.getdata(path, header=True)
        nside = len(ours) * 2 ** int(re.search(r"Norder(\d+)", path)[1])
        y, x = np.unravel_index(np.random.default_rng(0).permutation(ours.size), ours.shape)
        lon, lat = WCS(header).wcs_pix2world(x, y, 0)
        known = np.isfinite(lon)
        theirs = degraded(nside)[hp.ang2pix(nside, lon[known], lat[known], lonlat=True)]
        errors.append(np.abs(ours[y, x][known] - theirs).max())
    return errors


def write_polarized(path, nside, nest):
    stokes = np.random.default_rng(7).normal(size=(3, 12 * nside**2))
    hp.write_map(path, stokes, nest=nest, coord="G", dtype=np.float64, extra_header=[("POLCCONV", "COSMO")])


def rotated(source, result):
    """(our values, healpy's) for I, Q and U of a Galactic map that is sampled in equatorial coordinates."""
    ours, given = (hp.read_map(path, field=(0, 1, 2), dtype=np.float64) for path in (result, source))
    return ours.ravel(), np.ravel(hp.Rotator(coord="GC").rotate_map_pixel(given))
