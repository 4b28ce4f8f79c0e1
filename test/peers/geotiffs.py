"""GeoTIFFs as GDAL reads and writes them."""
import json
import subprocess

import healpy
import numpy as np
import pyproj
from osgeo import gdal, osr

gdal.UseExceptions()


def located(path, lons, lats):
    """What gdallocationinfo finds at each place, band by band, as it is stored."""
    places = "".join(f"{lon!r} {lat!r}\n" for lon, lat in zip(lons, lats))
    done = subprocess.run(
        ["gdallocationinfo", "-wgs84", "-valonly", path], input=places, capture_output=True, text=True, check=True
    )
    return [float(line or "nan") for line in done.stdout.splitlines()]


def authalic(lats, ellipsoid):
    """From PROJ's equal-area cylinder."""
    if not ellipsoid:
        return lats
    cylinder = pyproj.Proj(proj="cea", ellps=ellipsoid)
    return np.degrees(np.arcsin(np.array(cylinder(lats, lats)[1]) / cylinder(0, 90)[1])).tolist()


def cells(nside, lons, lats, ellipsoid):
    return healpy.ang2pix(nside, lons, authalic(lats, ellipsoid), lonlat=True).tolist()


def described(path):
    """As a command, which goes on though the corners of a layout are off the Earth."""
    return json.loads(subprocess.run(["gdalinfo", "-json", path], capture_output=True, check=True).stdout)


def written(path, width, height, transform, stated):
    """Writes a file of random values. Gives the places of its pixels and their values, as GDAL reads them back."""
    type, bands, system = stated.get("type", "Float32"), stated.get("bands", 1), stated.get("system", "EPSG:4326")
    memory = gdal.GetDriverByName("MEM").Create("", width, height, bands, gdal.GetDataTypeByName(type))
    if transform:
        memory.SetGeoTransform(transform)
    if system:
        reference = osr.SpatialReference()
        reference.SetFromUserInput(system)
        memory.SetSpatialRef(reference)
    memory.SetMetadata(stated.get("metadata", {}))
    random = np.random.default_rng(1)
    for number in range(1, bands + 1):
        band = memory.GetRasterBand(number)
        values = random.uniform(*stated.get("range", (0, 250)), (height, width))
        if stated.get("smooth"):
            values = np.add.outer(np.arange(height), np.arange(width)) + 40.0 * number
        if "noData" in stated:
            band.SetNoDataValue(stated["noData"] if "Int" in type else float(stated["noData"]))
            values[:20, :20] = float(stated["noData"])
        if stated.get("alpha") and number == bands:
            band.SetColorInterpretation(gdal.GCI_AlphaBand)
            values = 255 * (values > 50)
        band.WriteArray(values)
        if "scales" in stated:
            band.SetScale(stated["scales"][number - 1])
            band.SetOffset(-3)
        if "names" in stated:
            band.SetDescription(stated["names"][number - 1])
            band.SetUnitType(stated["unit"])
    gdal.Translate(path, memory, format=stated.get("format", "GTiff"), creationOptions=stated.get("options", []))
    if not transform:
        return None
    file = gdal.Open(path)
    west, across, _, north, _, down = file.GetGeoTransform()
    lons, lats = np.meshgrid(west + across * (np.arange(width) + 0.7), north + down * (np.arange(height) + 0.2))
    planes = []
    for number in range(1, bands + 1 - bool(stated.get("alpha"))):
        band = file.GetRasterBand(number)
        values = band.ReadAsArray().astype(float) * (band.GetScale() or 1) + (band.GetOffset() or 0)
        planes.append(np.where(band.GetMaskBand().ReadAsArray() > 0, values, np.nan).ravel().tolist())
    return {"lons": lons.ravel().tolist(), "lats": lats.ravel().tolist(), "planes": planes}
