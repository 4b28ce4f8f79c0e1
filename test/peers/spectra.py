"""Windows, corrected spectra and files of coefficients, by healpy."""
import healpy as hp
import numpy as np


def windows(nside):
    """The whole table, which pixwin cuts at 3·nside − 1."""
    return hp.read_cl(f"/usr/share/healpy/data/pixel_window_n{nside:04d}.fits")


def corrected(path, mask_path, fwhm, lmax):
    """TT, EE, BB and TE from l = 2, with the dipole, the mask, the beam and the window taken out."""
    maps = hp.read_map(path, field=(0, 1, 2), dtype=np.float64)
    nside = hp.get_nside(maps[0])
    mask = hp.ud_grade(hp.read_map(mask_path, dtype=np.float64), nside)
    maps[0] = hp.remove_dipole(np.where(mask > 0, maps[0], hp.UNSEEN))
    power = hp.anafast(np.where(mask > 0, maps * mask, 0), lmax=lmax)[:4, 2:] / np.mean(mask**2)
    beam = hp.gauss_beam(np.radians(fwhm), lmax, pol=True)
    t, p = (beam[2:, i] * window[2:] for i, window in enumerate(hp.pixwin(nside, pol=True, lmax=lmax)))
    return power / [t * t, p * p, p * p, t * p]


def write_mask(path, nside):
    z = hp.pix2vec(nside, np.arange(12 * nside**2), nest=True)[2]
    hp.write_map(path, np.clip(4 * abs(z) - 1, 0, 1), nest=True, dtype=np.float64)


def write_alm(path, map_path, lmax, mmax, nside):
    """Gives the maps of the coefficients that it writes."""
    alms = hp.map2alm(hp.read_map(map_path, field=(0, 1, 2), dtype=np.float64), lmax, mmax)
    hp.write_alm(path, alms, mmax_in=mmax)
    return hp.alm2map(alms, nside, lmax, mmax)


def alm_error(path, map_path):
    theirs = hp.map2alm(hp.read_map(map_path, field=(0, 1, 2), dtype=np.float64))
    return abs(hp.read_alm(path, hdu=(1, 2, 3)) - theirs).max() / abs(theirs).max()


def write_cl(path, spectra):
    hp.write_cl(path, np.squeeze(spectra))


def mean_power(path):
    """Of TT, EE, BB and TE, over every mode from l = 2 to 2·nside."""
    maps = hp.read_map(path, field=(0, 1, 2))
    power = hp.anafast(maps)[:4, 2 : 2 * hp.get_nside(maps[0])]
    return np.average(power, axis=1, weights=2 * np.arange(power.shape[1]) + 5)
