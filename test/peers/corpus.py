"""The corpus's maps by healpy, or by astropy's tables where healpy fails or knows only one column."""
import healpy as hp
import numpy as np
from astropy.io import fits


def full(path, hdus):
    table = hdus[1]
    nside, nest = table.header["NSIDE"], table.header["ORDERING"].upper().startswith("NEST")
    columns = np.atleast_2d(hp.read_map(path, field=None, nest=None, dtype=np.float64))
    return nside, nest, np.arange(12 * nside**2), columns


def vectors(path, hdus):
    data = hdus[1].data
    return 16, True, np.arange(len(data)), np.column_stack([data[name] for name in data.names]).T


def listed(path, hdus):
    header, data = hdus[1].header, hdus[1].data
    nest = header.get("ORDERING", "RING").upper().startswith("NEST")
    return header["NSIDE"], nest, data.field(0), [data[name] for name in data.names[1:]]


def sparse_bands(path, hdus):
    data, nsides = hdus[1].data, hdus["BANDS"].data["NSIDE"]
    nside, nest = int(nsides.max()), hdus[1].header["ORDERING"] == "NESTED"
    points = hp.pix2ang(nside, np.arange(12 * nside**2), nest)
    columns = []
    for channel, own in enumerate(nsides):
        rows, band = data[data["CHANNEL"] == channel], np.full(12 * int(own) ** 2, np.nan)
        lon, lat, radius = map(float, hdus[1].header["HPX_REG"][len("DISK(") : -1].split(","))
        band[hp.query_disc(int(own), hp.ang2vec(lon, lat, lonlat=True), np.radians(radius), nest=nest)] = 0
        band[rows["PIX"]] = rows["VALUE"]
        columns.append(band[hp.ang2pix(int(own), *points, nest)])
    return nside, nest, np.arange(12 * nside**2), columns


def healsparse(path, hdus):
    nside = hdus[1].header["NSIDE"]
    cells = np.arange(12 * nside**2)
    return nside, True, cells, [hdus[1].data[cells + hdus[0].data[cells // (len(cells) // len(hdus[0].data))]]]


def orders_of(uniq):
    order = (np.log2(uniq).astype(int) // 2) - 1
    return order, uniq.astype(np.int64) - 4 * 4**order


def multi_order(path, hdus):
    data = hdus[1].data
    order, cells = orders_of(data.field(0))
    return 2**order, True, cells, [data[name] for name in data.names[1:]]


def coverage(path, hdus):
    nside, data = 512, hdus[1].data
    if data.names[0] == "UNIQ":
        order, cells = orders_of(data.field(0))
        edges = np.sort(np.concatenate([cells, cells + 1]) << np.tile(2 * (29 - order), 2))
    else:
        edges = data.field(0)
    cells = np.arange(12 * nside**2)
    deepest = hp.ang2pix(2**29, *off_center(nside, cells, True), True, lonlat=True)
    return nside, True, cells, [np.searchsorted(edges, deepest, side="right") % 2]


def off_center(nside, cells, nest):
    """Centers are corners of finer cells, so each point is moved a little."""
    lon, lat = hp.pix2ang(nside, np.asarray(cells, np.int64), nest, lonlat=True)
    return lon + 1e-5, lat + 3e-6


def expected(form, path, target):
    """Writes rows of float64 to `target`: longitudes, latitudes, then each column, with NaN for blanks."""
    nside, nest, cells, columns = globals()[form](path, fits.open(path))
    values = np.array(columns, float)
    np.vstack([*off_center(nside, cells, nest), np.where(hp.mask_bad(values), np.nan, values)]).tofile(target)
    return len(cells)


def disc_cells(nside, lon, lat, radius, fact):
    """NESTED. With a `fact`, the cells that may touch the disc."""
    center = hp.ang2vec(lon, lat, lonlat=True)
    return sorted(hp.query_disc(nside, center, np.radians(radius), bool(fact), fact or 4, nest=True).tolist())


def moc_shares(path, nside):
    """The NESTED cells that a MOC reaches into, and the share of each that it covers, from the set of its finest cells."""
    uniq = fits.getdata(path, 1).field(0)
    orders, cells = orders_of(uniq[uniq > 0])
    finest = max(int(orders.max()), hp.nside2order(nside))
    parts = [np.arange(cell * 4 ** (finest - order), (cell + 1) * 4 ** (finest - order)) for order, cell in zip(orders, cells)]
    per_cell = 4**finest // nside**2
    touched, counts = np.unique(np.unique(np.concatenate(parts)) // per_cell, return_counts=True)
    return touched.tolist(), (counts / per_cell).tolist()
