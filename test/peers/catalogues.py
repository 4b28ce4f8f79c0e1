"""Catalogues written by astropy, and their maps by healpy."""
import gzip
import shutil

import astropy.units as u
import healpy
import numpy as np
from astropy.coordinates import SkyCoord
from astropy.io import fits
from astropy.table import MaskedColumn, Table
from astropy.wcs import WCS

COUNT = 6912  # 12·24², as many as a map has cells.


def sources():
    random = np.random.default_rng(14)
    sky = SkyCoord(random.uniform(0, 360, COUNT), random.normal(0, 12, COUNT), unit="deg", frame="galactic").icrs
    flux = MaskedColumn(random.integers(1, 900, COUNT), mask=random.random(COUNT) < 0.1, unit="mJy", dtype="i2")
    return sky, {"flux": flux, "sigma": random.uniform(0.5, 2, COUNT) * u.mJy}


def write(folder):
    """One list of sources in many forms. Gives the names of the files."""
    sky, values = sources()
    old = sky.transform_to(SkyCoord(0, 0, unit="deg", frame="fk5", equinox="J1975").frame)
    forms = {
        "degrees": {"name": ['a "b", c\n# d'[: 3 + i % 6] for i in range(COUNT)], "RA": sky.ra.deg, "DEC": sky.dec.deg},
        "radians": {"coord_ra": sky.ra.rad * u.rad, "coord_dec": sky.dec.rad * u.rad},
        "hours": {"RAJ2000": sky.ra.hour * u.hourangle, "DEJ2000": sky.dec},
        "sexagesimal": {
            "ALPHA_J2000": sky.ra.to_string(u.hour, sep=":", precision=6),
            "DELTA_J2000": sky.dec.to_string(sep=" ", precision=6),
        },
        "galactic": {"GLON": sky.galactic.l, "GLAT": sky.galactic.b},
        "skycoord-fk5": {"where": old},
        "skycoord-fk4": {"where": sky.fk4},
        "skycoord-galactic": {"where": sky.galactic},
        "skycoord-ecliptic": {"where": sky.barycentricmeanecliptic},
        "cards": {"RA": old.ra.deg, "DEC": old.dec.deg},
    }
    names = []
    for form, columns in forms.items():
        table = Table({**columns, **values}, meta={"RADESYS": "FK5", "EQUINOX": 1975.0} if form == "cards" else {})
        table.write(f"{folder}/{form}.ecsv")
        if form == "hours":  # FITS has no unit for an hour of angle.
            table["RAJ2000"].unit = "h"
        table.write(f"{folder}/{form}.fits")
        names += [f"{form}.ecsv", f"{form}.fits"]

    table = Table({"note": ["two\n# lines"] * COUNT, "ra": sky.ra, "dec": sky.dec, **values})
    table.write(f"{folder}/comma.ecsv", delimiter=",")
    del table["note"]
    table.write(f"{folder}/mask.ecsv", serialize_method="data_mask")
    table.write(f"{folder}/mask.fits", serialize_method="data_mask")
    table.write(f"{folder}/plain.csv")
    table.rename_columns(["ra", "dec"], ["p", "q"])
    table["p"].meta["ucd"], table["q"].meta["ucd"] = "pos.eq.ra;meta.main", "pos.eq.dec;meta.main"
    table.write(f"{folder}/ucd.ecsv")
    for name in ["degrees.ecsv", "degrees.fits"]:
        with open(f"{folder}/{name}", "rb") as plain, gzip.open(f"{folder}/{name}.gz", "wb") as packed:
            shutil.copyfileobj(plain, packed)
    return names + "comma.ecsv mask.ecsv mask.fits plain.csv ucd.ecsv degrees.ecsv.gz degrees.fits.gz".split()


def binned(nside):
    sky, values = sources()
    cells = healpy.ang2pix(nside, sky.ra.deg, sky.dec.deg, lonlat=True)
    good = ~values["flux"].mask
    flux, weight = values["flux"].data.data[good], values["sigma"].value[good] ** -2

    def total(of):
        return np.bincount(cells[good], of, 12 * nside**2)

    counts = np.bincount(cells, minlength=12 * nside**2)
    return {"count": counts, "sum": total(flux), "mean": total(flux * weight) / total(weight)}


def write_events(path, mission):
    """An X-ray field half a degree across, behind a preview image."""
    random = np.random.default_rng(5)
    x, y = np.hstack([random.uniform(2300, 5900, (2, 60000)), random.normal([[4500], [3500]], 60, (2, 9000))])
    form = "E" if mission == "chandra" else "J"
    axis = {"format": form, "unit": "pixel", "coord_unit": "deg", "coord_ref_point": 4096.5}
    events = fits.BinTableHDU.from_columns(
        [
            fits.Column("detx", array=y, coord_type="LONG-TAN", coord_ref_value=0, coord_inc=1e-4, **axis),
            fits.Column("dety", array=x, coord_type="NPOL-TAN", coord_ref_value=0, coord_inc=1e-4, **axis),
            fits.Column("x", array=x, coord_type="RA---TAN", coord_ref_value=0.1, coord_inc=-1.3667e-4, **axis),
            fits.Column("y", array=y, coord_type="DEC--TAN", coord_ref_value=-58.8, coord_inc=1.3667e-4, **axis),
            fits.Column("energy", "E", "eV", array=random.uniform(300, 9000, len(x))),
        ],
        name="EVENTS",
    )
    events.header.update({"RADESYS": "ICRS"} if mission == "chandra" else {"RADECSYS": "FK5", "TCROT4": 25.0})
    times = fits.BinTableHDU(Table({"START": [0.0], "STOP": [1.0]}), name="GTI")
    fits.HDUList([fits.PrimaryHDU(np.ones((8, 8), "f4")), times, events]).writeto(path)


def binned_events(path, nside):
    events = fits.open(path)["EVENTS"]
    wcs = WCS(events.header, keysel=["pixel"], colsel=[3, 4])
    lon, lat = wcs.wcs_pix2world(events.data["x"].astype(float), events.data["y"].astype(float), 1)
    return np.unique(healpy.ang2pix(nside, lon, lat, lonlat=True), return_counts=True)
