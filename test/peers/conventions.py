"""Stores that xarray writes in each HEALPix convention, and the values that it reads from them."""
import cftime
import healpy as hp
import numpy as np
import xarray as xr

LEVEL = 3
CELLS = 12 * 4**LEVEL
WGS84 = {"semi_major_axis": 6378137.0, "inverse_flattening": 298.257223563}


def fields(dimension, count):
    random = np.random.default_rng(19)
    ta = random.normal(260, 20, (4, 3, count))
    ta[random.random(ta.shape) < 0.1] = np.nan
    data = xr.Dataset(
        {
            "ta": (("time", "level", dimension), ta.astype("f4"), {"units": "K"}),
            "packed": (("level", dimension, "time"), ta.transpose(1, 2, 0), {"units": "K"}),
            "cover": (("time", dimension), random.integers(0, 60000, (4, count)).astype("u2")),
            "land": (dimension, random.random(count) < 0.3),
        },
        {
            "time": np.datetime64("2020-02-28", "ns") + np.arange(4) * np.timedelta64(18, "h"),
            "level": ("level", [85000, 50000, 25000], {"units": "Pa"}),
        },
    )
    data.ta.encoding = {"_FillValue": 1e20}
    data.packed.encoding = {"dtype": "i2", "scale_factor": 0.01, "add_offset": 260.0, "_FillValue": -32767}
    return data


def mapped(data, **attributes):
    for variable in data.data_vars.values():
        variable.attrs["grid_mapping"] = "crs"
    return data.assign_coords(crs=((), 0, {"grid_mapping_name": "healpix", **attributes}))


def dggs(data, **more):
    stated = {"name": "healpix", "refinement_level": LEVEL, "indexing_scheme": "nested", "spatial_dimension": "cells"}
    return data.assign_attrs(dggs={**stated, **more})


def form(name):
    """A data set, whether it is NESTED, and the nside and cell of each row."""
    some = np.random.default_rng(3).permutation(CELLS)
    ids = np.arange(CELLS) if name in ("icon", "cf-ring", "dggs") else some if name == "permuted" else some[:200]
    levels = np.full(len(ids), LEVEL)
    if name in ("nuniq", "zuniq"):
        ids, levels = np.array([700, 3, 5, 2**55 + 1, 701]), np.array([3, 0, 1, 27, 3])
    if name in ("compacted", "ranges"):
        ids, levels = np.r_[64:128, 200:204], np.full(68, LEVEL)
    data = fields("cell" if name in ("icon", "regional", "permuted") else "cells", len(ids))
    index = {"standard_name": "healpix_index"}
    if name in ("icon", "regional", "permuted"):
        data = mapped(data, healpix_nside=2**LEVEL, healpix_order="nest")
        data = data if name == "icon" else data.assign_coords(cell=ids)
    elif name == "cf-ring":
        data = mapped(data, refinement_level=LEVEL, indexing_scheme="ring", earth_radius=6371000)
    elif name == "cf-ellipsoid":
        data = mapped(data, refinement_level=LEVEL, indexing_scheme="nested", **WGS84)
        data = data.assign_coords(index=("cells", ids.astype("i4"), index))
    elif name in ("nuniq", "zuniq"):
        numbers = ids + 4 ** (levels + 1) if name == "nuniq" else (2 * ids + 1) * 4 ** (29 - levels)
        data = mapped(data, indexing_scheme=name).assign_coords(index=("cells", numbers.astype("u8"), index))
    elif name == "xdggs":
        stated = {"grid_name": "healpix", "level": LEVEL, "indexing_scheme": "nested"}
        data = data.assign_coords(cell_ids=("cells", ids.astype("u8"), stated))
    elif name == "dggs":
        data = dggs(data)
    elif name == "compacted":
        listed = np.array([3 * 4**29, 101 * 4**27], "u8")
        data = dggs(data, coordinate="ids", compression=name).assign_coords(ids=("entry", listed))
    else:
        listed = np.array([[64, 128], [200, 204]], "u8") * np.uint64(4**26)
        data = dggs(data, coordinate="ids", compression=name).assign_coords(ids=(("entry", "end"), listed))
    return data, name != "cf-ring", 2**levels, ids


def geodetic(authalic):
    """By PROJ: the cylindrical equal-area y is proportional to the sine of the authalic latitude."""
    from pyproj import Proj

    cea = Proj("+proj=cea +ellps=WGS84")
    return cea(0 * authalic, cea(0, 90)[1] * np.sin(np.radians(authalic)), inverse=True)[1]


def write(name, path):
    """Gives the centre of each row's cell, and what xarray reads there at 2020-02-29T12:00 and 500 hPa."""
    data, nest, nsides, ids = form(name)
    if path.endswith(".zarr"):
        data.ta.encoding["chunks"] = (3, 2, 50)
        data.to_zarr(path)
    else:
        data.ta.encoding["zlib"] = True
        data.to_netcdf(path)
    with xr.open_dataset(path, engine="zarr" if path.endswith(".zarr") else None) as stored:
        step = stored.sel(time="2020-02-29T12:00", level=50000)
        values = {key: step[key].values.astype("f8") for key in ("ta", "packed", "cover", "land")}
    lons, lats = hp.pix2ang(nsides, ids, nest=nest, lonlat=True)
    return {"lons": lons, "lats": geodetic(lats) if name == "cf-ellipsoid" else lats, "values": values}


def write_lon_lat(path):
    axes = {
        "level": ("level", [850, 500], {"units": "hPa"}),
        "lat": ("lat", [-60.0, 0, 60], {"units": "degrees_north"}),
        "lon": ("lon", [45.0, 135, 225, 315], {"units": "degrees_east"}),
    }
    xr.Dataset({"ta": (list(axes), np.zeros((2, 3, 4), "f4"), {"units": "K"})}, axes).to_netcdf(path)


def dates(values, units, calendar):
    return [date.isoformat() for date in cftime.num2date(values, units, calendar)]


def variable(path, name):
    with xr.open_dataset(path) as data:
        return data[name].values.astype("f8").ravel()
