"""Maps in unusual forms, as astropy, healpy and fpack write them. Each holds multiples of the same values."""
import bz2
import gzip
import os
import subprocess

import healpy as hp
import numpy as np
from astropy.io import fits
from astropy.table import Table

NSIDE = 4
CELLS = np.arange(12 * NSIDE**2)
VALUES = CELLS % 50 + 1.0
SOME = CELLS[::3]
CARDS = {"PIXTYPE": "HEALPIX", "ORDERING": "NESTED", "NSIDE": NSIDE, "COORDSYS": "C"}
DESI = {"HPXNSIDE": NSIDE, "HPXNEST": True, "COORDSYS": "C"}
BUT_FIRST = np.where(CELLS > 0, VALUES, np.nan)
ONLY_SOME = np.where(CELLS % 3 == 0, VALUES, np.nan)
IQU = {"I": VALUES, "Q": 2 * VALUES, "U": 3 * VALUES}


def carded(hdu, cards):
    hdu.header.update(cards)
    return hdu


def table(columns, cards):
    return carded(fits.table_to_hdu(Table(columns)), cards)


def by_astropy(*extensions, data=None, cards=()):
    return lambda path: fits.HDUList([carded(fits.PrimaryHDU(data), dict(cards)), *extensions]).writeto(path)


def by_fpack(write, flags):
    def packed(path):
        write(f"{path}.plain")
        subprocess.run(["fpack", *flags.split(), "-O", path, f"{path}.plain"], check=True, capture_output=True)

    return packed


def rewritten(write, change):
    def changed(path):
        write(path)
        with open(path, "rb") as file:
            data = file.read()
        with open(path, "wb") as file:
            file.write(change(data))

    return changed


def in_members(data):
    return b"".join(gzip.compress(data[at : at + 1000]) for at in range(0, len(data), 1000))


def marked(dtype, mark):
    return np.where(CELLS > 0, VALUES, mark).astype(dtype)


def with_bad_data():
    cards = {**CARDS, "BAD_DATA": -999}
    in_image = by_astropy(data=marked("i2", -999), cards=cards)
    in_text = fits.TableHDU.from_columns([fits.Column("A", "I6", array=marked("i4", -999))])
    uniq = {"UNIQ": CELLS + 4 * NSIDE**2, "A": marked("i2", -999)}
    for name, write in {
        "int16": by_astropy(table({"A": marked("i2", -999)}, cards)),
        "uint16": by_astropy(table({"A": marked("u2", 65535)}, {**CARDS, "BAD_DATA": 65535})),
        "the primary header": by_astropy(table({"A": marked("i4", -999)}, CARDS), cards={"BAD_DATA": -999.0}),
        "an ASCII table": by_astropy(carded(in_text, cards)),
        "a multi-order map": by_astropy(table(uniq, {**cards, "ORDERING": "NUNIQ"})),
    }.items():
        yield f"BAD_DATA in {name}", write, {"A": BUT_FIRST}
    yield "BAD_DATA in an image", in_image, {"VALUE": BUT_FIRST}
    yield "BAD_DATA in Rice tiles", by_fpack(in_image, "-r"), {"VALUE": BUT_FIRST}


def in_images():
    images = by_astropy(*[fits.ImageHDU(each.astype("i2"), name=name) for name, each in IQU.items()], cards=CARDS)
    yield "an image a column", images, IQU
    for flags in ["-r", "-g2", "-p"]:
        yield f"an image a column, fpack {flags}", by_fpack(images, flags), IQU
    yield "an image a column, in gzip members", rewritten(images, in_members), IQU
    stack = np.array(list(IQU.values()), "i4")
    planes = {f"VALUE_{i + 1}": each for i, each in enumerate(IQU.values())}
    yield "a row of an image a column", by_astropy(data=stack, cards=CARDS), planes
    yield "a row of an image a cell", by_astropy(data=stack.T, cards=CARDS), planes


def with_indices():
    data = {"T": VALUES, "IPIX": CELLS[::-1]}
    yield "IPIX as data", by_astropy(table(data, {**CARDS, "INDXSCHM": "IMPLICIT"})), data
    listed = {"HPXPIXEL": SOME, "EBV": VALUES[SOME]}
    yield "DESI's cards", by_astropy(table(listed, DESI)), {"EBV": ONLY_SOME}
    yield "DESI's cards in the primary header", by_astropy(table(listed, {}), cards=DESI), {"EBV": ONLY_SOME}
    centers = dict(zip(["RA", "DEC"], hp.pix2ang(NSIDE, CELLS, nest=True, lonlat=True)))
    yield "centers before the values", by_astropy(table({**centers, "T": VALUES}, CARDS)), {"T": VALUES, **centers}
    placed = {"HPXPIXEL": SOME, **{name: each[SOME] for name, each in centers.items()}, "EBV": VALUES[SOME]}
    only_some = {name: np.where(CELLS % 3 == 0, each, np.nan) for name, each in centers.items()}
    yield "DESI's cards and centers", by_astropy(table(placed, DESI)), {"EBV": ONLY_SOME, **only_some}


def of_other_types():
    is_set = VALUES > 20
    bits = fits.BinTableHDU.from_columns([fits.Column("M", "1X", array=is_set[:, None])])
    yield "bits", by_astropy(carded(bits, CARDS)), {"M": 1 * is_set}
    planes = {f"A_{i + 1}": each for i, each in enumerate(IQU.values())}
    stack = np.array(list(IQU.values()))
    for name, array in {"one after another": stack, "cell by cell": stack.T}.items():
        columns = {"T": VALUES[None], "A": array[None]}
        yield f"maps in one row, {name}", by_astropy(table(columns, CARDS)), {"T": VALUES, **planes}
    yield "a map a row", by_astropy(table({"A": stack}, CARDS)), planes
    yield "uint64", by_astropy(table({"A": VALUES.astype("u8")}, CARDS)), {"A": VALUES}
    forms = zip(IQU, ["E15.7", "D25.17", "F8.2"])
    text = fits.TableHDU.from_columns([fits.Column(name, form, array=IQU[name]) for name, form in forms])
    yield "an ASCII table", by_astropy(carded(text, CARDS)), IQU
    unseen = np.nan_to_num(ONLY_SOME, nan=hp.UNSEEN)
    yield "partial, by healpy", lambda path: hp.write_map(path, unseen, nest=True, coord="C", partial=True), {"T": ONLY_SOME}


def write(folder):
    """Gives each form's name and path, and its columns' NESTED values."""
    forms = [*with_bad_data(), *in_images(), *with_indices(), *of_other_types()]
    paths = [os.path.join(folder, f"{i}.fits") for i in range(len(forms))]
    for path, (_, write_form, _) in zip(paths, forms):
        write_form(path)
    return [[name, path, columns] for path, (name, _, columns) in zip(paths, forms)]


def write_unreadable(folder):
    """Gives each file's path, and a word that its refusal must have."""
    plain = by_astropy(table({"T": np.ones(12 * 32**2)}, {**CARDS, "NSIDE": 32}))
    files = {"bzip2": rewritten(plain, bz2.compress), "funpack": by_fpack(plain, "-table")}
    paths = [os.path.join(folder, f"unreadable-{i}.fits") for i in range(len(files))]
    for path, write_file in zip(paths, files.values()):
        write_file(path)
    return list(zip(paths, files))
