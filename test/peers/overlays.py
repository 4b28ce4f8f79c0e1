"""Where astropy and healpy put markers, sticks and credible regions."""
import astropy.units as u
import healpy as hp
import numpy as np
from astropy.coordinates import SkyCoord
from astropy.table import Table
from astropy.wcs import WCS


def catalogue(path, header, lons, lats):
    """Writes Galactic points, and gives their pixels."""
    names = [f"Star {i}" for i in range(len(lons))]
    Table({"GLON": lons * u.deg, "GLAT": lats * u.deg, "Source_Name": names}).write(path)
    return WCS(header).world_to_pixel(SkyCoord(lons, lats, unit="deg", frame="galactic"))


def smooth_polarization():
    alms = np.zeros((3, hp.Alm.getsize(3)), complex)
    alms[1:, hp.Alm.getidx(3, 2, 1)] = [1 + 2j, 0.5j]
    alms[1:, hp.Alm.getidx(3, 3, 0)] = [-1, 2]
    return alms


def write_polarization(path, convention):
    i, q, u_cosmo = hp.alm2map(smooth_polarization(), 64)
    maps = [i, q, u_cosmo if convention == "COSMO" else -u_cosmo]
    hp.write_map(path, maps, coord="G", extra_header=[("POLCCONV", convention)])


def stick_angles(header, xs, ys):
    """Radians from the image's x axis, and the polarized intensity, after healpy turns the map to the equator."""
    alms = hp.Rotator(coord="GC").rotate_alm(smooth_polarization())
    wcs = WCS(header)
    points = wcs.pixel_to_world(xs, ys)
    q, u_cosmo = (hp.get_interp_val(m, points.ra.deg, points.dec.deg, lonlat=True) for m in hp.alm2map(alms, 256)[1:])
    x, y = wcs.world_to_pixel(points.directional_offset_by(np.arctan2(-u_cosmo, q) / 2 * u.rad, 1 * u.arcsec))
    return np.arctan2(y - ys, x - xs), np.hypot(q, u_cosmo)


def credible_area(path, percent):
    """In square degrees."""
    table = Table.read(path)
    if "UNIQ" in table.colnames:
        orders = (np.log2(table["UNIQ"] // 4) // 2).astype(int)
        densities, areas = np.array(table["PROBDENSITY"]), np.pi / 3 / 4.0**orders
    else:
        masses = hp.read_map(path).astype(float)
        areas = np.full(len(masses), 4 * np.pi / len(masses))
        densities = masses / areas
    order = np.argsort(-densities)
    held = np.cumsum((densities * areas)[order])
    return np.interp(percent / 100, held, np.cumsum(areas[order])) * np.degrees(1) ** 2
