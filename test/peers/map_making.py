"""Generalized least-squares maps by NumPy and SciPy. As a program, it is the benchmark's peer."""
import sys

import numpy as np


def power(frequencies, rate, knee, alpha, fmin=0):
    return 1 + (knee / np.maximum(frequencies, max(fmin, rate / 2**18))) ** alpha


def direct(cells, values, angles, flags, noise):
    """With N itself, less the rows and columns of the gaps. A long stream must have none."""
    from scipy.linalg import solve_toeplitz, toeplitz

    cells, values, kept = np.array(cells), np.array(values), np.array(flags) == 0
    covariance = np.fft.irfft(power(np.fft.rfftfreq(2**18, 1 / noise["rate"]), **noise))[: len(cells)]
    twice = np.radians(angles or []) * 2
    responses = [1, np.cos(twice), np.sin(twice)] if angles else [1]
    P = np.array([(cells == cell) * each for cell in np.unique(cells) for each in responses], float).T[kept]
    d = values[kept]
    weighted = solve_toeplitz(covariance, P) if kept.all() else np.linalg.solve(toeplitz(covariance)[kept][:, kept], P)
    solution = np.linalg.solve(weighted.T @ P, weighted.T @ d)
    solution[:: len(responses)] += np.mean(d - P @ solution)
    return {"map": solution, "variances": np.diag(np.linalg.inv(P.T @ P))}


def iterative(source, target, nside, rate, knee, alpha):
    """The usual script: N is circulant, so the ends wrap and there can be no gaps. It stops as we do."""
    import healpy as hp
    from astropy.io import fits
    from scipy import fft
    from scipy.sparse.linalg import LinearOperator, cg

    rows = fits.getdata(source)
    seen, slots, hits = np.unique(
        hp.ang2pix(nside, rows["RA"], rows["DEC"], lonlat=True), return_inverse=True, return_counts=True
    )
    inverse = 1 / power(fft.rfftfreq(len(slots), 1 / rate), rate, knee, alpha)
    scale = np.sqrt(hits * inverse.mean())

    def weighted(samples):
        return fft.irfft(fft.rfft(samples) * inverse, len(samples))

    def product(scaled):
        return np.bincount(slots, weighted((scaled / scale)[slots])) / scale

    binned = np.bincount(slots, rows["SIGNAL"]) / hits
    left = rows["SIGNAL"] - binned[slots]
    filtered = weighted(left)
    system = LinearOperator((len(seen),) * 2, product, dtype=float)
    tolerance = {"rtol" if "rtol" in cg.__code__.co_varnames else "tol": 0, "atol": 1e-6 * np.sqrt(left @ filtered)}
    change, failure = cg(system, np.bincount(slots, filtered) / scale, **tolerance)
    assert not failure
    sky = np.full(12 * nside**2, hp.UNSEEN)
    sky[seen] = binned + change / scale
    hp.write_map(target, sky, dtype=float)


if __name__ == "__main__":
    iterative(*sys.argv[1:3], int(sys.argv[3]), *map(float, sys.argv[4:]))
