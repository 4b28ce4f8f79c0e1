"""Dipoles and extrema by healpy. A blank travels as null."""
import healpy as hp
import numpy as np


def marked(values):
    return np.array([hp.UNSEEN if value is None else value for value in values], dtype=np.float64)


def blanked(values):
    return np.where(np.asarray(values) == hp.UNSEEN, np.nan, values)


def dipole(values, nest, cut):
    given = {"nest": nest, "gal_cut": cut}
    monopole, vector = hp.fit_dipole(marked(values), **given)
    return {
        "fit": [monopole, *vector],
        "lessDipole": blanked(hp.remove_dipole(marked(values), **given)),
        "lessMonopole": blanked(hp.remove_monopole(marked(values), **given)),
    }


def hotspots(values):
    return hp.hotspots(marked(values))[1:]


def beam_at_centers(nside, lon, lat, fwhm):
    """The series of a Gaussian beam of unit integral."""
    windows = hp.gauss_beam(np.radians(fwhm), 3 * nside)
    cosines = hp.ang2vec(lon, lat, lonlat=True) @ np.array(hp.pix2vec(nside, np.arange(12 * nside**2)))
    return np.polynomial.legendre.legval(cosines, windows * (2 * np.arange(len(windows)) + 1) / (4 * np.pi))
