"""Stores and files as xarray writes them, for both of its environments."""
import numcodecs
import numpy as np
import xarray as xr
import zarr

NSIDE = 16
CELLS = 12 * NSIDE**2
CHUNKS = (2, 1000)


def dataset(dtype="float32", nside=NSIDE, gaps=True):
    """Whole numbers, which every codec keeps."""
    values = np.random.default_rng(1).integers(1, 100, (3, 12 * nside**2)).astype(dtype)
    if gaps and values.dtype.kind == "f":
        values[:, ::97] = np.nan
    crs = {"grid_mapping_name": "healpix", "healpix_nside": nside, "healpix_order": "nest"}
    many = {f"note_{i}": f"é {i}" for i in range(20)}
    return xr.Dataset(
        {"tas": (("time", "cell"), values, {"grid_mapping": "crs", "units": "K", **many})},
        {"time": np.array(["2020-01-01", "2020-01-02", "2020-01-03"], "M8[ns]"), "crs": ((), 0, crs)},
    )


def last_step(path, **options):
    with xr.open_dataset(path, **options) as data:
        return data.tas.isel(time=2).values.astype("float64")


def v2_cases():
    n = numcodecs
    cases = {
        f"blosc-{name}-{shuffle}": {"compressor": n.Blosc(name, 5, shuffle)}
        for name in n.blosc.list_compressors()
        for shuffle in (0, 1, 2)
    }
    cases.update({codec.codec_id: {"compressor": codec} for codec in (n.Zstd(), n.Zlib(), n.GZip(), n.LZ4())})
    filters = [
        n.Shuffle(4),
        n.Delta("<f4"),
        n.FixedScaleOffset(1, 4, "<f4", "<u2"),
        n.Quantize(1, "<f4"),
        n.BitRound(3),
        n.AsType("<i2", "<f4"),
        n.CRC32(),
    ]
    cases.update({each.codec_id: {"filters": [each], "compressor": n.Zlib()} for each in filters})
    cases["blosc-bits"] = {"compressor": n.Blosc("blosclz", 9, 2), "dtype": "float64", "chunks": (3, CELLS)}
    cases["plain"] = {"compressor": None}
    cases["packed"] = {"dtype": "int16", "scale_factor": 0.5, "add_offset": 10.0, "_FillValue": -999}
    return cases


def v3_cases():
    c = zarr.codecs
    import numcodecs.zarr3 as n

    return {
        "default": {},
        "gzip": {"compressors": [c.GzipCodec()]},
        "blosc": {"compressors": [c.BloscCodec(cname="zstd", shuffle="bitshuffle")]},
        "crc32c": {"compressors": [c.ZstdCodec(checksum=True), c.Crc32cCodec()]},
        "big-endian": {"serializer": c.BytesCodec(endian="big"), "compressors": None},
        "transpose": {"filters": [c.TransposeCodec(order=(1, 0))]},
        "shards": {"shards": (2, 2000)},
        "dots": {"chunk_key_encoding": {"name": "default", "separator": "."}},
        "fill": {"_FillValue": -999.0},
        "packed": {"dtype": "int16", "scale_factor": 0.5, "add_offset": 10.0, "_FillValue": -999},
        "delta": {"filters": [n.Delta(dtype="<f4")], "compressors": [n.Shuffle(elementsize=4), n.Zlib()]},
        "fixedscaleoffset": {"filters": [n.FixedScaleOffset(offset=1, scale=4, dtype="<f4", astype="<u2")]},
        "bitround": {"filters": [n.BitRound(keepbits=3)], "compressors": [n.LZ4()]},
    }


def write_zarr(folder):
    """In the newest version that this environment has. Gives the last step of each store, by its name."""
    is_v3 = zarr.__version__ >= "3"
    stores = {}

    def write(name, data, encoding, **options):
        data.to_zarr(f"{folder}/{name}", encoding={"tas": {"chunks": CHUNKS, **encoding}}, **options)
        stores[name] = last_step(f"{folder}/{name}", engine="zarr", group=options.get("group"))

    for name, encoding in (v3_cases() if is_v3 else v2_cases()).items():
        write(f"{name}.zarr", dataset(gaps=name not in ("delta", "fixedscaleoffset", "astype")), encoding)
    for dtype in ("float16", "float64", "int8", "uint16", "int32", "int64", "bool"):
        write(f"{dtype}.zarr", dataset(dtype), {})
    write("grouped.zarr", dataset(), {}, group="zoom/4")
    write("unconsolidated", dataset(), {}, consolidated=False)
    if is_v3:
        write("version-2.zarr", dataset(), {}, zarr_format=2)
    else:
        stores["by-hand.zarr"] = write_by_hand(f"{folder}/by-hand.zarr")
    return stores


def write_by_hand(path):
    """What xarray reads but does not write."""
    data = dataset()
    root = zarr.open_group(path, "w")
    options = {"order": "F", "dimension_separator": "/", "chunks": CHUNKS, "fill_value": np.nan}
    tas = root.array("tas", data.tas.values.astype(">f4"), **options)
    tas.attrs.update(_ARRAY_DIMENSIONS=["time", "cell"], grid_mapping="crs", valid_max=float("inf"))
    root.array("time", data.time.values.astype("M8[s]"), fill_value=None).attrs["_ARRAY_DIMENSIONS"] = ["time"]
    root.array("crs", [0]).attrs.update(data.crs.attrs, _ARRAY_DIMENSIONS=["crs"])
    zarr.consolidate_metadata(path)
    return last_step(path, engine="zarr")


def write_netcdf(folder, engines):
    deflated = {"zlib": True, "chunksizes": CHUNKS}
    cases = {
        "contiguous": ({}, {}),
        "deflated": ({**deflated, "shuffle": False}, {}),
        "checked": ({**deflated, "shuffle": True, "fletcher32": True}, {}),
        "unlimited": ({}, {"unlimited_dims": ["time"]}),
        "grouped": (deflated, {"group": "zoom/4"}),
        "packed": ({"dtype": "int16", "scale_factor": 0.5, "add_offset": 10.0, "_FillValue": -999}, {}),
    }
    files = {}
    for engine in engines:
        for name, (encoding, options) in cases.items():
            path = f"{folder}/{engine}-{name}.nc"
            dataset().to_netcdf(path, engine=engine, encoding={"tas": encoding}, **options)
            files[f"{engine}-{name}.nc"] = last_step(path, group=options.get("group"))
    for form in ("NETCDF4_CLASSIC", "NETCDF3_CLASSIC", "NETCDF3_64BIT", "NETCDF3_64BIT_DATA"):
        for unlimited in ([], ["time"]):
            name = f"{form}-{len(unlimited)}.nc"
            dataset().to_netcdf(f"{folder}/{name}", engine="netcdf4", format=form, unlimited_dims=unlimited)
            files[name] = last_step(f"{folder}/{name}")
    files["big-endian.nc"] = write_big_endian(f"{folder}/big-endian.nc")
    return files


def write_big_endian(path):
    import netCDF4

    data = dataset()
    data.drop_vars("tas").to_netcdf(path, engine="netcdf4")
    with netCDF4.Dataset(path, "a") as file:
        file.createDimension("cell", CELLS)
        tas = file.createVariable("tas", ">f4", ("time", "cell"), endian="big")
        tas.setncattr_string("grid_mapping", "crs")
        tas[:] = data.tas.values
    return last_step(path)


def write_named_axis(folder):
    """The steps are named by text."""
    data = dataset().assign_coords(time=np.array(["früh", "noon", "late"], object))
    data.to_zarr(f"{folder}/named-object.zarr")
    data.assign_coords(time=["früh", "noon", "late"]).to_zarr(f"{folder}/named-fixed.zarr")
    data.to_netcdf(f"{folder}/named-4.nc")
    data.to_netcdf(f"{folder}/named-3.nc", format="NETCDF3_64BIT")
    return last_step(f"{folder}/named-4.nc")


def write_large(folder):
    """Level 8, in chunks of one step of one base cell. The shards hold every step."""
    data = dataset(nside=256)
    chunks = (1, 256**2)
    data.to_zarr(f"{folder}/large.zarr", encoding={"tas": {"chunks": chunks}})
    sharded = {"chunks": chunks, "shards": (3, 6 * 256**2), "compressors": None}
    data.to_zarr(f"{folder}/large-shards.zarr", encoding={"tas": sharded})
    data.to_netcdf(f"{folder}/large-chunks.nc", encoding={"tas": {"chunksizes": chunks, "zlib": True}})
    data.to_netcdf(f"{folder}/large-4.nc")
    data.to_netcdf(f"{folder}/large-3.nc", format="NETCDF3_64BIT", unlimited_dims=["time"])
    return float(np.nansum(last_step(f"{folder}/large-4.nc")))


def write_lzf(path):
    dataset().to_netcdf(path, engine="h5netcdf", encoding={"tas": {"compression": "lzf"}})
