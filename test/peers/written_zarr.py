"""Our Zarr stores, as xarray reads them."""
import glob

import numpy as np
import xarray as xr


def read(path):
    data = xr.open_zarr(path, chunks=None)
    return {
        "values": {name: data[name].values.ravel() for name in data.variables if name != "crs"},
        "types": {name: str(data[name].encoding["dtype"]) for name in data.variables},
        "attributes": {name: data[name].attrs for name in data.variables},
    }


def joined(pattern, name, dimension, cells):
    """The size of each dimension, and each step's mean over some cells, of many stores that are joined."""
    stores = [xr.open_zarr(path, chunks=None, decode_times=False) for path in sorted(glob.glob(pattern))]
    data = xr.concat(stores, dimension, data_vars="minimal")
    return dict(data[name].sizes), data[dimension].values, data[name].sel(cell=cells).mean("cell").values


def coads_means(path, months):
    """The mean sea surface temperature of the central Pacific in some months, from 0, weighted by area."""
    data = xr.open_dataset(path, decode_times=False).isel(TIME=months)
    data = data.sel(COADSX=slice(190, 250), COADSY=slice(-20, 16))
    means = data.SST.weighted(np.cos(np.radians(data.COADSY))).mean(("COADSX", "COADSY"))
    return data.TIME.values, means.values


def write_steps(path):
    """An ICON store of nside 4 whose values are 100 × time + level's place + cell / 1000."""
    values = 100 * np.arange(3)[:, None, None] + np.arange(2)[None, :, None] + np.arange(192) / 1000
    grid = {"grid_mapping_name": "healpix", "healpix_nside": 4, "healpix_order": "nest"}
    xr.Dataset(
        {"ta": (("time", "level", "cell"), values, {"units": "K", "grid_mapping": "crs"}), "crs": ((), 0, grid)},
        {
            "time": np.array(["2020-01-01", "2020-01-02", "2020-01-03"], "datetime64[ns]"),
            "level": ("level", [85000.0, 50000.0], {"units": "Pa"}),
        },
    ).to_zarr(path)
