"""HEALPix on an ellipsoid: PROJ gives the authalic latitude, and healpy the cells."""
import healpy as hp
import numpy as np
import pyproj
from plain import sphere_points


def authalic(figure, lat):
    """Lambert's cylindrical projection keeps areas, so its y goes as the sine of the authalic latitude."""
    cea = pyproj.Proj(f"+proj=cea {figure}")
    return np.degrees(np.arcsin(cea(np.zeros_like(lat), lat)[1] / cea(0, 90)[1]))


def geodetic(figure, wanted):
    """PROJ's own inverse is a short series, so its forward is solved."""
    lat = wanted.copy()
    for _ in range(12):
        lat = np.clip(lat + wanted - authalic(figure, lat), -90, 90)
    return lat


def cells(figure, nside, ordering, count):
    nest = ordering == "nested"
    lon, lat = sphere_points(np.random.default_rng(nside), count)
    found = hp.ang2pix(nside, lon, authalic(figure, lat), nest=nest, lonlat=True)
    center_lon, center_lat = hp.pix2ang(nside, found, nest=nest, lonlat=True)
    corner_lon, corner_lat = hp.vec2ang(hp.boundaries(nside, found[0], nest=nest).T, lonlat=True)
    return {
        "points": [lon, lat],
        "cells": found.astype(float),
        "centers": [center_lon, geodetic(figure, center_lat)],
        "corners": np.column_stack([corner_lon, geodetic(figure, corner_lat)]),
    }


def plane(figure, count):
    """Points and their places in PROJ's own HEALPix projection, in degrees of the authalic sphere."""
    lon, lat = sphere_points(np.random.default_rng(1), count)
    project = pyproj.Proj(f"+proj=healpix {figure}")
    return {"points": [lon, lat], "plane": np.array(project(lon, lat)) * 90 / project(90, 0)[0]}
