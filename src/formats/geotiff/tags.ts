// The numbers of TIFF 6.0, of OGC GeoTIFF 1.1, and of GDAL's two tags.

export const TAGS = {
  width: 256,
  height: 257,
  bitsPerSample: 258,
  compression: 259,
  photometric: 262,
  stripOffsets: 273,
  samplesPerPixel: 277,
  stripByteCounts: 279,
  planar: 284,
  predictor: 317,
  tileWidth: 322,
  tileHeight: 323,
  tileOffsets: 324,
  tileByteCounts: 325,
  extraSamples: 338,
  sampleFormat: 339,
  jpegTables: 347,
  pixelScale: 33550,
  tiepoint: 33922,
  transformation: 34264,
  geoKeys: 34735,
  geoDoubles: 34736,
  geoText: 34737,
  metadata: 42112,
  noData: 42113,
} as const;

export const GEO_KEYS = {
  modelType: 1024,
  rasterType: 1025,
  citation: 1026,
  geographicType: 2048,
  datum: 2050,
  primeMeridian: 2051,
  angularUnits: 2054,
  angularUnitSize: 2055,
  ellipsoid: 2056,
  semiMajorAxis: 2057,
  semiMinorAxis: 2058,
  primeMeridianLongitude: 2061,
  projectedType: 3072,
  projectedCitation: 3073,
} as const;

export const MODELS = { projected: 1, geographic: 2 } as const;
export const RASTER_TYPES = { area: 1, point: 2 } as const;
export const PHOTOMETRICS = { gray: 1, rgb: 2, palette: 3, yCbCr: 6 } as const;
export const SAMPLE_FORMATS = { uint: 1, int: 2, float: 3 } as const;
export const USER_DEFINED = 32767;
export const DEGREE = 9102;
export const WGS84_CODE = 4326;
export const DEFLATE = 8;
/** An extra sample that is opacity. */
export const ALPHA = 2;

/** As GDAL's geotransform: x = [0] + [1]·column + [2]·row, and y likewise from [3], at a pixel's corner. */
export type Transform = readonly [number, number, number, number, number, number];
