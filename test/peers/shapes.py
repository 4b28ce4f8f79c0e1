"""Shapes, from healpy, GEOS and the regions package."""
import healpy as hp
import numpy as np
from astropy.coordinates import SkyCoord
from astropy.wcs import WCS
from regions import Regions
from shapely.geometry import shape
from shapely.ops import transform
from shapely.validation import explain_validity


def vector(lon, lat):
    return hp.ang2vec(lon, lat, lonlat=True)


def disc(nside, nest, lon, lat, radius, inclusive=False):
    return hp.query_disc(nside, vector(lon, lat), np.radians(radius), nest=nest, inclusive=inclusive)


def polygon(nside, nest, corners):
    return hp.query_polygon(nside, vector(*np.transpose(corners)), nest=nest)


def strip(nside, nest, south, north):
    cells = hp.query_strip(nside, np.radians(90 - north), np.radians(90 - south))
    return np.sort(hp.ring2nest(nside, cells)) if nest else cells


def outline(geometry):
    """What GEOS says of it, and its area in steradians."""
    flat = shape(geometry)
    equal_area = transform(lambda lon, lat: (np.radians(lon), np.sin(np.radians(lat))), flat)
    return explain_validity(flat), equal_area.area


def ds9_contains(text, lons, lats):
    wcs = WCS({"CTYPE1": "RA---TAN", "CTYPE2": "DEC--TAN", "CRVAL1": 150, "CRVAL2": 20, "RADESYS": "FK5",
               "CDELT1": -1e-4, "CDELT2": 1e-4})
    return Regions.parse(text, format="ds9")[0].contains(SkyCoord(lons, lats, unit="deg", frame="fk5"), wcs)
