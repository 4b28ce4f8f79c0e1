"""Headers of every kind for `Wcs` to write back, and astropy's reading of headers and files."""
import io
import re

import numpy as np
from astropy import units
from astropy.io import fits
from astropy.wcs import WCS
from headers import random_frame, random_parameters, world_of
from numpy.polynomial import chebyshev, legendre, polynomial

SCALE = 2e-3
FRAMES = [
    ("RA--", "DEC-", {}),
    ("RA--", "DEC-", {"EQUINOX": 1975.0}),
    ("RA--", "DEC-", {"RADESYS": "FK5", "EQUINOX": 1975.0}),
    ("RA--", "DEC-", {"RADESYS": "FK4-NO-E"}),
    ("RA--", "DEC-", {"EPOCH": 2000.0}),
    ("GLON", "GLAT", {}),
    ("ELON", "ELAT", {"RADESYS": "FK4"}),
    ("HPLN", "HPLT", {}),
    ("TLON", "TLAT", {}),
]
FURTHER_AXES = [
    {"CTYPE": "FREQ", "CUNIT": "MHz", "CRVAL": 1420.0, "CDELT": 0.25, "CRPIX": 3.0},
    {"CTYPE": "VRAD", "CUNIT": "km/s", "CRVAL": -20.0, "CDELT": 1.5, "CRPIX": 1.0},
    {"CTYPE": "VELO-BAR", "CUNIT": "m/s", "CRVAL": 300.0, "CDELT": -8.0, "CRPIX": 7.0},
    {"CTYPE": "STOKES", "CRVAL": 1.0, "CDELT": 1.0, "CRPIX": 1.0},
    {"CTYPE": "TIME", "CUNIT": "s", "CRVAL": 10.0, "CDELT": 30.0, "CRPIX": 2.0},
]
KEPT = {"MJD-OBS": 55000.25, "MJDREF": 50000.0, "TIMESYS": "TT", "VELREF": 257, "RESTFRQ": 1.42e9, "SPECSYS": "LSRK"}


def pick(rng, choices):
    return choices[rng.integers(len(choices))]


def sip_cards(rng):
    order = int(rng.integers(2, 6))
    powers = [(p, q) for p, q in np.ndindex(order + 1, order + 1) if 2 <= p + q <= order]
    terms = {f"{name}_{p}_{q}": rng.normal() * 0.3 / 70 ** (p + q) for name in "AB" for p, q in powers}
    return {"A_ORDER": order, "B_ORDER": order, **terms}


def tpv_cards(rng):
    terms = {f"PV{axis}_{m}": rng.normal() * 0.01 for axis in (1, 2) for m in rng.choice(40, 8)}
    return {**terms, "PV1_1": rng.uniform(0.9, 1.1), "PV2_1": rng.uniform(0.9, 1.1)}


def random_form(rng, most=6):
    """The kind of function and of cross terms, and the two orders."""
    return rng.integers([1, 0, 1, 1], [4, 3, most + 1, most + 1])


def random_surface(rng, form):
    """The numbers of a WAT surface, and the function that the registry's description of TNX gives them."""
    kind, cross, across, up = form
    left, bottom = rng.uniform(-0.3, -0.2, 2)
    right, top = rng.uniform(0.2, 0.4, 2)
    m, n = np.indices((across, up))
    used = [m * n == 0, m >= 0, m + n < max(across, up)][cross]
    factors = rng.normal(size=used.shape) * 1e-4 * used
    numbers = [kind, across, up, cross, left, right, bottom, top, *factors.T[used.T]]

    def surface(xi, eta):
        if kind == 3:
            return polynomial.polyval2d(xi, eta, factors)
        series = chebyshev.chebval2d if kind == 1 else legendre.legval2d
        return series((2 * xi - left - right) / (right - left), (2 * eta - bottom - top) / (top - bottom), factors)

    return " ".join(repr(float(number)).replace("e", "E") for number in numbers), surface


def wat_cards(rng, code, forms):
    cards, surfaces = {}, []
    radial = "projp1=1. projp3=33.5 " * (code == "ZPX")
    for axis, (label, name) in enumerate([("ra", "lngcor"), ("dec", "latcor")]):
        numbers, surface = random_surface(rng, forms[axis])
        text = f'wtype={code.lower()} axtype={label} {radial}{name} = "{numbers} "'
        cards.update({f"WAT{axis + 1}_{k + 1:03}": piece for k, piece in enumerate(re.findall(".{1,68}", text))})
        surfaces.append(surface)
    return cards, surfaces


def plate_cards(rng):
    cards = {"PLTRAH": int(rng.integers(24)), "PLTRAM": 7, "PLTRAS": 3.5, "PLTDECSN": pick(rng, "+-")}
    cards.update(PLTDECD=int(rng.integers(89)), PLTDECM=12, PLTDECS=30.1, EQUINOX=2000.0)
    cards.update(CNPIX1=int(rng.integers(9000)), CNPIX2=int(rng.integers(9000)), XPIXELSZ=25.28, YPIXELSZ=25.28)
    cards.update(PPO1=0.0, PPO2=0.0, PPO3=177500.0, PPO4=0.0, PPO5=0.0, PPO6=177400.0)
    sizes = [0.1, 0.1, 300, *[1e-5] * 4, *[1e-6] * 5, 1e-12, *[0] * 7]
    for name in "XY":
        cards.update({f"AMD{name}{k + 1}": rng.normal() * size + 67.2 * (k == 0) for k, size in enumerate(sizes)})
    return cards


def renumbered(header, order):
    """`order` gives each axis its new number."""

    def key_of(key):
        if re.match(r"(PC|CD)\d_", key):
            return f"{key[:2]}{order[int(key[2]) - 1]}_{order[int(key[4]) - 1]}"
        return re.sub(r"^(C[A-Z]{4}|PV|WAT)(\d)", lambda found: found[1] + str(order[int(found[2]) - 1]), key)

    return {key_of(key): value for key, value in header.items()}


def varied(rng, header, suffix, further):
    """In any frame and unit, with further axes, in any order."""
    lon, lat, cards = pick(rng, FRAMES)
    header.update(cards, CTYPE1=lon + header["CTYPE1"][4:] + suffix, CTYPE2=lat + header["CTYPE2"][4:] + suffix)
    for axis in (1, 2):
        unit = pick(rng, ["deg", "deg", "arcmin", "arcsec", "mas", "rad"])
        header[f"CUNIT{axis}"] = unit
        for key in [key for key in header if re.match(f"(CRVAL|CDELT|CD){axis}", key)]:
            header[key] *= units.deg.to(unit)
    for axis, choice in enumerate(rng.permutation(len(FURTHER_AXES))[:further], 3):
        header.update({f"{stem}{axis}": value for stem, value in FURTHER_AXES[choice].items()})
        if "CD1_1" in header:
            header[f"CD{axis}_{axis}"] = header.pop(f"CDELT{axis}")
    # wcslib's distortions of the plane take axis 1 for the longitude and axis 2 for the latitude, whatever they are.
    may_move = not re.search("TPV|TNX|ZPX", header["CTYPE1"])
    order = rng.permutation(2 + further) + 1 if may_move and rng.random() < 0.4 else range(1, 5)
    return {**renumbered(header, order), **KEPT}


def random_header(kind, seed):
    """`kind` is a projection's code, or a distortion's name."""
    rng = np.random.default_rng([seed, *kind.encode()])
    if kind == "DSS":
        return plate_cards(rng)
    if kind == "SIP":
        # astropy takes SIP on two axes only.
        header = random_frame(rng, pick(rng, ["TAN", "SIN", "ZEA"]), SCALE)
        return {**varied(rng, header, "-SIP", 0), **sip_cards(rng)}
    header = random_frame(rng, kind, SCALE if kind in ("TPV", "TNX", "ZPX") else 1.1)
    header.update(tpv_cards(rng) if kind == "TPV" else random_parameters(rng, kind))
    if kind in ("TNX", "ZPX"):
        # wcslib takes these on two axes only, to degree 9, and misreads two surfaces of different forms.
        return varied(rng, {**header, **wat_cards(rng, kind, [random_form(rng, 5)] * 2)[0]}, "", 0)
    return varied(rng, header, "", rng.integers(3))


def iraf_table(code, seed, count):
    """A TNX or ZPX header, with positions from numpy's polynomials and wcslib's plain projection."""
    rng = np.random.default_rng([seed, *code.encode()])
    header = random_frame(rng, "TAN" if code == "TNX" else "ZPN", SCALE)
    radial = {"PV2_1": 1, "PV2_3": 33.5} if code == "ZPX" else {}
    plain = WCS(fits.Header({**header, **radial}))
    cards, surfaces = wat_cards(rng, code, [random_form(rng), random_form(rng)])
    pixels = rng.uniform(0, 100, (2, count)).round(3)
    plane = plain.pixel_scale_matrix @ (pixels + 1 - plain.wcs.crpix[:, None])
    moves = np.linalg.solve(plain.pixel_scale_matrix, [surface(*plane) for surface in surfaces])
    header.update(cards, CTYPE1=f"RA---{code}", CTYPE2=f"DEC--{code}")
    return {"header": header, "pixels": pixels, "world": world_of(plain, pixels + moves)}


def reading(wcs, header, pixels):
    """Further axes are in the header's own units, as ours are."""
    world = world_of(wcs, pixels)
    celestial = [wcs.wcs.lng, wcs.wcs.lat]
    for axis, unit in enumerate(wcs.wcs.cunit):
        own = units.Unit(header.get(f"CUNIT{axis + 1}", ""), parse_strict="silent")
        if axis not in celestial and own != unit and own.is_equivalent(unit):
            world[axis] *= unit.to(own)
    facts = {"MJD-OBS": wcs.wcs.mjdobs, "MJDREF": sum(wcs.wcs.mjdref), "TIMESYS": wcs.wcs.timesys}
    facts.update(VELREF=wcs.wcs.velref, RESTFRQ=wcs.wcs.restfrq, SPECSYS=wcs.wcs.specsys)
    return {"world": world, "celestial": celestial, "system": wcs.wcs.radesys, "equinox": wcs.wcs.equinox, "kept": facts}


def of_text(text, pixels):
    header = fits.Header.fromstring(text, sep="\n")
    return reading(WCS(header), header, pixels)


def of_file(path, hdu, pixels, alt=" "):
    with fits.open(path) as hdus:
        return reading(WCS(hdus[hdu].header, hdus, key=alt), hdus[hdu].header, pixels)


def lookup_file(seed):
    """The bytes of an image with tables of the form that Hubble's have, and perhaps SIP."""
    rng = np.random.default_rng(seed)
    cards = {**random_frame(rng, "TAN-SIP" if seed % 2 else "TAN", SCALE), **(sip_cards(rng) if seed % 2 else {})}
    hdus = fits.HDUList([fits.PrimaryHDU(rng.random((40, 50), np.float32), fits.Header(cards))])
    header = hdus[0].header
    for name, kind, record in [("D2IMARR", "D2IMDIS", "D2IM"), ("WCSDVARR", "CPDIS", "DP")]:
        for axis in pick(rng, [[1], [1, 2]] if name == "D2IMARR" else [[1, 2]]):
            header[f"{kind}{axis}"] = "Lookup"
            for field in [f"EXTVER: {axis}", "NAXES: 2", "AXIS.1: 1", "AXIS.2: 2"]:
                header.append((f"{record}{axis}", field))
            table = fits.ImageHDU(rng.uniform(-0.5, 0.5, rng.integers(1, 9, 2)).astype(np.float32), name=name, ver=axis)
            table.header.update(CRPIX1=0.0, CRPIX2=0.0, CRVAL1=0.0, CRVAL2=0.0, CDELT1=16.0, CDELT2=8.0)
            hdus.append(table)
    file = io.BytesIO()
    hdus.writeto(file)
    return file.getvalue().hex()
