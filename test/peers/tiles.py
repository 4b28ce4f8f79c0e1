"""Tile-compressed images from fpack and astropy, each beside funpack's expansion of it.

tiles.fz holds one image an HDU, and tiles.fits the same HDUs expanded.
"""
import itertools
import os
import subprocess
import tempfile
import warnings

import numpy as np
from astropy.io import fits

warnings.simplefilter("ignore")
random = np.random.default_rng(1992)
PRIMARY = fits.PrimaryHDU().header.tostring().encode()


def sky(shape, dtype):
    """Slopes, a peak and noise."""
    y, x = np.indices(shape)[-2:]
    values = np.sin(x / 5) * np.cos(y / 7) + np.exp(-((x - 6) ** 2 + (y - 5) ** 2) / 9) + random.normal(0, 0.02, shape)
    if np.dtype(dtype).kind == "f":
        return (100 * values).astype(dtype)
    limits = np.iinfo(dtype)
    reach = 40 if limits.bits == 8 else 10 * limits.bits
    level = 110 if limits.bits == 8 else random.integers(limits.min + 3000, limits.max - 3000) // random.choice([1, 9])
    return (max(level, limits.min + 3 * reach - 10) + reach * values).astype(dtype)


def mask(shape, dtype):
    """Runs, lone pixels, small steps and leaps, which need every instruction of PLIO."""
    most = min(np.iinfo(dtype).max, 2**24 - 1)
    levels = random.choice([0, 0, 0, 1, 2, 7, 100, most // 3, most], np.prod(shape))
    return np.repeat(levels, random.choice([1, 1, 2, 9], levels.size))[: levels.size].reshape(shape).astype(dtype)


def holed(values, blank=np.nan):
    """Blanks, exact zeros, and rows so even that they cannot be quantized."""
    values[..., 1, 2:5] = blank
    values[..., 2, 1:4] = 0
    values[..., 8:16, :] = 2.5
    return values


def by_fpack(values, flags, **cards):
    with tempfile.TemporaryDirectory() as folder:
        hdu = fits.PrimaryHDU(values)
        hdu.header.update(cards)
        hdu.writeto(f"{folder}/a.fits")
        if subprocess.run(["fpack", "-C", *flags.split(), f"{folder}/a.fits"], capture_output=True).returncode:
            return None
        return f"fpack {flags} {values.dtype} {values.shape}", extension(f"{folder}/a.fits.fz")


def by_astropy(values, **options):
    with tempfile.TemporaryDirectory() as folder:
        fits.CompImageHDU(values, dither_seed=7, **options).writeto(f"{folder}/a.fz")
        return f"astropy {options} {values.dtype} {values.shape}", extension(f"{folder}/a.fz")


def extension(path):
    with open(path, "rb") as file:
        # Without ZSIMPLE, funpack leaves the image in an extension.
        return file.read()[2880:].replace(b"ZSIMPLE =", b"WSIMPLE =").replace(b"ZEXTEND =", b"WEXTEND =")


def smoothed(case):
    """Smoothing is the reader's work, so a card alone asks for it."""
    if case is None:
        return None
    name, data = case
    at = data.index(b"ZVAL2   =")
    return f"{name} SMOOTH", data[:at] + b"ZVAL2   =                    1" + data[at + 30 :]


def few():
    shape = (21, 19)
    for dtype, flags in [("u1", "-s -9"), ("i2", "-t 7,8"), ("u2", "-s 4"), ("i4", "-w")]:
        yield by_fpack(sky(shape, dtype), f"-h {flags}")
    yield smoothed(by_fpack(sky(shape, "i2"), "-h -s -60 -w"))
    yield by_fpack(sky((2, 9, 10), "i2"), "-h -t 5,9,1", BLANK=32767)
    for dtype, flags in [("f4", "-q0 4"), ("f4", "-qz7 4"), ("f8", "-q9999 4")]:
        yield by_fpack(holed(sky(shape, dtype)), f"-h -t 19,8 {flags}")
    for dtype, flags in [("u1", "-t 7,5"), ("i2", ""), ("i4", "-w")]:
        yield by_fpack(mask(shape, dtype), f"-p {flags}")
    yield by_fpack(mask(shape, "u2"), "-p")
    yield by_fpack(sky(shape, "i2"), "-r -t 8,7")
    yield by_fpack(holed(sky(shape, "f4")), "-r -q5 4 -t 19,8")
    yield by_fpack(sky(shape, "i4"), "-g1 -w")
    yield by_fpack(holed(sky(shape, "f8")), "-g2 -q 0 -t 19,11")


def many():
    tilings = [((37, 45), ""), ((64, 64), "-w"), ((6, 8), "-w"), ((5, 131), "-w"), ((70, 5), "-w"), ((39, 41), "-t 9,7"), ((3, 20, 22), "-t 11,10,1")]
    for (shape, tiles), dtype in itertools.product(tilings, ["u1", "i2", "u2", "i4", "u4"]):
        for scale in ["0", "-2", "-7", "2.5", "-1000"]:
            case = by_fpack(sky(shape, dtype), f"-h -s {scale} {tiles}")
            yield from (case, smoothed(case))
        for method in ["-r", "-g1", "-g2"]:
            yield by_fpack(sky(shape, dtype), f"{method} {tiles}")
        if dtype != "u4":
            yield by_fpack(mask(shape, dtype), f"-p {tiles}", BLANK=7)
    for (shape, tiles), dtype, level in itertools.product(tilings, ["f4", "f8"], ["-q0 4", "-q17 16", "-qz10000 4", "-q3 -0.01"]):
        for method in ["-h", "-r", "-g1", "-g2"]:
            # funpack 4.2 garbles a tile that has blanks and is narrower than the image.
            yield by_fpack(holed(sky(shape, dtype), 1 if "-t" in tiles else np.nan), f"{method} {level} {tiles}")
        yield smoothed(by_fpack(sky(shape, dtype), f"-h -s 3 {level} {tiles}"))
    for dtype in ["u1", "i2", "i4"]:
        yield by_astropy(mask((3, 9, 11), dtype), compression_type="PLIO_1", tile_size=(4, 5, 2))
        yield by_astropy(sky((40, 33), dtype), compression_type="HCOMPRESS_1", hcomp_scale=4, hcomp_smooth=1)
    for method in [-1, 1, 2]:
        yield by_astropy(holed(sky((40, 33), "f4")), compression_type="HCOMPRESS_1", quantize_method=method)
    # More pixels than the dithering has numbers; more words than 15 bits count; runs longer than 12 bits count.
    yield by_fpack(sky((300, 517), "f4"), "-h -w -q9999 4")
    yield by_fpack(mask((400, 500), "i4"), "-p -w")
    yield by_fpack(np.repeat([[0], [0], [5], [5], [0]], 9000, axis=1).astype("i2"), "-p -w")
    yield by_fpack(np.zeros((20, 20), "i2"), "-h")
    yield by_fpack(random.integers(-(2**31), 2**31, (33, 65)).astype("i4"), "-h -w")
    yield by_fpack(sky((16, 16), "i2"), "-d")


def expanded(data):
    with tempfile.TemporaryDirectory() as folder:
        with open(f"{folder}/a.fz", "wb") as file:
            file.write(PRIMARY + data)
        run = subprocess.run(["funpack", "-C", "-O", f"{folder}/a.fits", f"{folder}/a.fz"], capture_output=True)
        return None if run.returncode else extension(f"{folder}/a.fits")


def write(folder, cases):
    """Returns the names of the cases. Those that fpack or funpack refuses are left out."""
    triples = [(name, data, expanded(data)) for name, data in filter(None, cases)]
    names, packed, plain = zip(*[triple for triple in triples if triple[2]])
    for name, parts in [("tiles.fz", packed), ("tiles.fits", plain)]:
        with open(os.path.join(folder, name), "wb") as file:
            file.write(PRIMARY + b"".join(parts))
    return names


def write_many(folder):
    return write(folder, many())
