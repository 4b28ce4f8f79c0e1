"""Image to image, by reproject."""
import numpy as np
from astropy.io import fits
from astropy.wcs import WCS
from reproject import reproject_exact, reproject_interp
from scipy.ndimage import map_coordinates


def write_noise(path, cards):
    """`cards` may be the path of a header."""
    header = fits.Header(cards) if isinstance(cards, dict) else read_header(cards)
    shape = [header[f"NAXIS{axis}"] for axis in range(header.get("NAXIS", 2), 0, -1)]
    for key in ["BSCALE", "BZERO", "BLANK"]:
        header.remove(key, ignore_missing=True)
    fits.writeto(path, np.random.default_rng(3).uniform(1, 2, shape), header, output_verify="ignore")


def read_header(path):
    with open(path, encoding="latin1") as file:
        text = file.read()
    return fits.Header.fromstring(text, sep="\n" if "\n" in text[:100] else "")


def spline(source, wcs, shape):
    """scipy's cubic B-spline, away from the edges."""
    y, x = np.indices(shape)
    x, y = source[1].world_to_pixel(wcs.pixel_to_world(x, y))
    height, width = source[0].shape
    inside = (np.minimum(x, y) > 14) & (x < width - 15) & (y < height - 15)
    return np.where(inside, map_coordinates(source[0], np.nan_to_num([y, x]), order=3), np.nan)


def fine_mean(source, wcs, row, column):
    """The mean of many points within one new pixel, of those that are on the old image."""
    y, x = (np.indices((199, 211)) + 0.5) / [[[199]], [[211]]] - 0.5
    x, y = np.round(source[1].world_to_pixel(wcs.pixel_to_world(x + column, y + row)))
    height, width = source[0].shape
    inside = (x >= 0) & (x < width) & (y >= 0) & (y < height)
    return source[0][y[inside].astype(int), x[inside].astype(int)].mean() if inside.mean() > 0.5 else np.nan


def compare(old, new, method):
    """How our image differs from reproject's: where both have values, and in the pixels that only one has."""
    with fits.open(old) as hdus:
        source = np.array(hdus[0].data, float), WCS(hdus[0].header)
    ours, header = fits.getdata(new, header=True)
    wcs = WCS(header)
    if method == "area":
        theirs, _ = reproject_exact(source, wcs, ours.shape, parallel=False)
    elif method == "spline":
        theirs = spline(source, wcs, ours.shape)
    else:
        order = {"nearest": "nearest-neighbor"}.get(method, method)
        theirs, _ = reproject_interp(source, wcs, ours.shape, order=order)
    both = np.isfinite(ours + theirs)
    differences = np.abs(ours - theirs)
    furthest = np.transpose(np.unravel_index(np.argsort(np.nan_to_num(differences), axis=None)[-5:], ours.shape))
    sampled = [abs(ours[j, i] - fine_mean(source, wcs, j, i)) for j, i in furthest] if method == "area" else []
    return {
        "whereWorst": float(np.nanmax([0, *sampled])),
        "count": int(both.sum()),
        "worst": float(differences[both].max()),
        "percentile99": float(np.percentile(differences[both], 99)),
        "onlyOurs": int((np.isfinite(ours) & ~both).sum()),
        "onlyTheirs": int((np.isfinite(theirs) & ~both).sum()),
    }
