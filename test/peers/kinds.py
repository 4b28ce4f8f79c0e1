"""What the kinds of column must become, by healpy, scipy and astropy."""
import healpy as hp
import numpy as np
from astropy.io import fits
from scipy.integrate import quad


def ud_grade(values, nside, power):
    return hp.ud_grade(np.array(values), nside, power=power)


def integrals(mu, sigma):
    """Of r², r³ and r⁴ times N(r; mu, sigma), over r > 0."""
    def integrand(r, power):
        return r**power * np.exp(-0.5 * ((r - mu) / sigma) ** 2) / (sigma * np.sqrt(2 * np.pi))

    limits = max(0, mu - 12 * sigma), max(0, mu) + 12 * sigma
    return np.array([quad(integrand, *limits, args=(power,), epsabs=0, epsrel=1e-10)[0] for power in (2, 3, 4)])


def mixture(chances, mus, sigmas):
    """The mean and the deviation of the distance over these cells."""
    found = [(chance, integrals(mu, sigma)) for chance, mu, sigma in zip(chances, mus, sigmas) if np.isfinite(mu)]
    whole, first, second = sum(chance * each / each[0] for chance, each in found)
    return first / whole, np.sqrt(second / whole - (first / whole) ** 2)


def merged_distances(source, result, count):
    """For the likeliest NESTED cells of a result: its [mean, deviation, integral] over those of the source's cells."""
    old, new = fits.getdata(source, 1), fits.getdata(result, 1)
    mus, sigmas, norms = (new[name].ravel().astype(float) for name in ("DISTMU", "DISTSIGMA", "DISTNORM"))
    if "UNIQ" in old.names:
        orders = (np.log2(old["UNIQ"]) // 2 - 1).astype(int)
        shifts = 2 * (orders - hp.nside2order(hp.npix2nside(mus.size)))
        cells = old["UNIQ"] - 4 * 4**orders
        chances = old["PROBDENSITY"] / 4.0**orders
        def inside(cell):
            return cells >> np.maximum(shifts, 0) == cell >> np.maximum(-shifts, 0)
    else:
        chances = old["PROB"].ravel().astype(float)
        parents = np.arange(chances.size) // (chances.size // mus.size)
        def inside(cell):
            return parents == cell
    ratios = []
    for cell in np.argsort(-new.field(0).ravel())[:count]:
        rows = inside(cell)
        wanted = mixture(chances[rows], *(old[name].ravel()[rows].astype(float) for name in ("DISTMU", "DISTSIGMA")))
        ours = mixture([1], [mus[cell]], [sigmas[cell]])
        ratios.append([*np.divide(ours, wanted), norms[cell] * integrals(mus[cell], sigmas[cell])[0]])
    return ratios


def total(path, column=None):
    """Of a column, or of an image."""
    return np.nansum(fits.getdata(path, 1)[column] if column else fits.getdata(path), dtype=float)


def band_totals(path):
    """The counts in each band of a gamma-ray cube, and the bands' energies."""
    with fits.open(path) as hdus:
        sky = hdus[1].data
        bands = hdus[hdus[1].header.get("BANDSHDU", "EBOUNDS")].data
        if "CHANNEL" in sky.names:
            totals = np.bincount(sky["CHANNEL"], sky["VALUE"])
        else:
            planes = np.column_stack([sky[name] for name in sky.names if not name.startswith("PIX")])
            totals = np.where(planes > -1e30, planes, 0).sum(axis=0)
        return {"totals": totals, "energies": [np.array(bands[name], float) for name in ("E_MIN", "E_MAX")]}
