"""Statistics and credible regions, from numpy and healpy."""
import healpy as hp
import numpy as np
from astropy.io import fits
from astropy.table import Table


def own_cells(path):
    """Each cell's first index at order 29, its area and its density."""
    if fits.getheader(path, 1)["ORDERING"] != "NUNIQ":
        prob = hp.read_map(path, nest=True, dtype=np.float64)
        area = 4 * np.pi / len(prob)
        return np.arange(len(prob)) * (12 * 4**29 // len(prob)), np.full(len(prob), area), prob / area
    table = fits.getdata(path, 1)
    uniq = table["UNIQ"].astype(np.int64)
    order = np.searchsorted(4 * 4 ** np.arange(30), uniq, side="right") - 1
    starts = (uniq - 4 * 4**order) << (2 * (29 - order))
    return starts, np.pi / 3 / 4.0**order, table["PROBDENSITY"].astype(np.float64)


def credible(path, percents, lons, lats):
    starts, area, density = own_cells(path)
    falling = np.argsort(-density)
    held = np.cumsum((area * density)[falling]) / np.sum(area * density)
    areas = np.interp(np.array(percents) / 100, np.r_[0, held], np.r_[0, np.cumsum(area[falling])])
    by_start = np.argsort(starts)
    cells = hp.ang2pix(2**29, lons, lats, nest=True, lonlat=True)
    own = density[by_start[np.searchsorted(starts[by_start], cells, side="right") - 1]]
    last = density[falling][np.searchsorted(held, 0.9)]
    return {
        "areas": areas * np.degrees(1) ** 2,
        "levels": held[np.searchsorted(-density[falling], -own, side="right") - 1],
        "region": np.sum(area[density >= last]),
    }


def write_deep_map(path):
    """A Gaussian of 5 arcseconds, with cells that are divided toward it down to order 18."""
    center = hp.ang2vec(123.4, -56.7, lonlat=True)
    cells, uniq, distances = np.arange(12), [], []
    for order in range(19):
        distance = np.linalg.norm(np.transpose(hp.pix2vec(2**order, cells, nest=True)) - center, axis=1)
        divided = (distance < 12 * hp.nside2resol(2**order)) & (order < 18)
        uniq.append(4 * 4**order + cells[~divided])
        distances.append(distance[~divided])
        cells = (4 * cells[divided, None] + np.arange(4)).ravel()
    sigma = np.radians(5 / 3600)
    density = np.exp(-0.5 * (np.concatenate(distances) / sigma) ** 2) / (2 * np.pi * sigma**2)
    meta = {"PIXTYPE": "HEALPIX", "ORDERING": "NUNIQ", "COORDSYS": "C"}
    Table({"UNIQ": np.concatenate(uniq), "PROBDENSITY": density}, meta=meta).write(path)


def same_rows(path, other):
    first, second = (np.sort(np.array(fits.getdata(each, 1)), order="UNIQ") for each in (path, other))
    return first.dtype == second.dtype and first.tobytes() == second.tobytes()


def disc_stats(path, lon, lat, radius):
    maps = hp.read_map(path, field=None, dtype=np.float64)
    cells = hp.query_disc(hp.get_nside(maps), hp.ang2vec(lon, lat, lonlat=True), np.radians(radius))
    return [
        [
            len(m), m.min(), m.max(), m.mean(), m.std(), m.sum(), np.median(m),
            np.percentile(m, 5, method="averaged_inverted_cdf"), np.corrcoef(m, np.abs(m))[0, 1],
        ]
        for m in maps[:, cells]
    ]


def polarized_north_error(path, source):
    q, u = hp.read_map(source, field=(1, 2), dtype=np.float64)
    lats = hp.pix2ang(hp.get_nside(q), np.arange(len(q)), lonlat=True)[1]
    ours = hp.ma(hp.read_map(path))
    return float(np.abs(ours - np.hypot(q, u)).max()) if np.array_equal(ours.mask, lats < 1e-9) else 1


def interpolated(path, lons, lats):
    return hp.get_interp_val(hp.read_map(path, dtype=np.float64), np.array(lons), np.array(lats), lonlat=True)


def rotated(angles, lons, lats):
    return np.transpose(hp.Rotator(rot=angles)(np.array(lons), np.array(lats), lonlat=True))
