// The tags that place a TIFF.
import type { Field } from "./directory.ts";
import type { Body, Placing } from "./placing.ts";
import {
  DEGREE,
  GEO_KEYS,
  MODELS,
  RASTER_TYPES,
  TAGS,
  type Transform,
  USER_DEFINED,
  WGS84_CODE,
} from "./tags.ts";

/** A code, a text, or a list of one number. */
type Key = readonly [number, number | string | readonly [number]];

export const WGS84: Body = { major: 6378137, minor: 6356752.314245179, radius: 6371007.180918474 };

function isWgs84({ major, minor }: Body): boolean {
  return major === WGS84.major && Math.abs(minor - WGS84.minor) < 1e-5;
}

function geographicKeys(body: Body): Key[] {
  const model: Key = [GEO_KEYS.modelType, MODELS.geographic];
  const unit: Key = [GEO_KEYS.angularUnits, DEGREE];
  if (isWgs84(body)) return [model, unit, [GEO_KEYS.geographicType, WGS84_CODE]];
  return [
    model,
    unit,
    [GEO_KEYS.geographicType, USER_DEFINED],
    [GEO_KEYS.datum, USER_DEFINED],
    [GEO_KEYS.ellipsoid, USER_DEFINED],
    [GEO_KEYS.semiMajorAxis, [body.major]],
    [GEO_KEYS.semiMinorAxis, [body.minor]],
  ];
}

/** GeoTIFF has no code for HEALPix. GDAL reads WKT from the citation, and PROJ's own words from that. */
function projectedKeys(projection: string, body: Body): Key[] {
  const { major, minor } = body;
  const isSphere = major === minor;
  const shape = isSphere ? `+R=${major}` : `+a=${major} +b=${minor}`;
  const [datum, words] = isWgs84(body)
    ? ['"WGS 84",DATUM["WGS_1984",SPHEROID["WGS 84",6378137,298.257223563]]', "+datum=WGS84"]
    : [
        `"unknown",DATUM["unknown",SPHEROID["unknown",${major},${isSphere ? 0 : major / (major - minor)}]]`,
        shape,
      ];
  const name = /^\+proj=(\w+)/.exec(projection)?.[1];
  const wkt = [
    `PROJCS["${name}"`,
    `GEOGCS[${datum},PRIMEM["Greenwich",0],UNIT["degree",0.0174532925199433]]`,
    'PROJECTION["custom_proj4"]',
    'UNIT["metre",1]',
    `EXTENSION["PROJ4","${projection} ${words} +units=m +wktext"]]`,
  ];
  return [
    [GEO_KEYS.modelType, USER_DEFINED],
    [GEO_KEYS.projectedType, USER_DEFINED],
    [GEO_KEYS.projectedCitation, `ESRI PE String = ${wkt.join(",")}`],
  ];
}

function keyFields(keys: readonly Key[]): Field[] {
  const directory = [1, 1, 0, keys.length];
  const doubles: number[] = [];
  let text = "";
  for (const [key, value] of keys.toSorted((a, b) => a[0] - b[0])) {
    if (typeof value === "number") directory.push(key, 0, 1, value);
    else if (typeof value === "string") {
      directory.push(key, TAGS.geoText, value.length + 1, text.length);
      text += `${value}|`;
    } else {
      directory.push(key, TAGS.geoDoubles, 1, doubles.length);
      doubles.push(value[0]);
    }
  }
  const fields: Field[] = [
    { tag: TAGS.geoKeys, type: "short", values: directory },
    { tag: TAGS.geoDoubles, type: "double", values: doubles },
    { tag: TAGS.geoText, type: "text", values: text },
  ];
  return fields.filter(({ values }) => values.length > 0);
}

function transformFields([x, xAcross, xDown, y, yAcross, yDown]: Transform): Field[] {
  if (xDown === 0 && yAcross === 0)
    return [
      { tag: TAGS.pixelScale, type: "double", values: [xAcross, -yDown, 0] },
      { tag: TAGS.tiepoint, type: "double", values: [0, 0, 0, x, y, 0] },
    ];
  const rows = [
    [xAcross, xDown, 0, x],
    [yAcross, yDown, 0, y],
    [0, 0, 0, 0],
    [0, 0, 0, 1],
  ];
  return [{ tag: TAGS.transformation, type: "double", values: rows.flat() }];
}

export function geoFields({ projection, transform }: Placing, body: Body): Field[] {
  const keys = projection ? projectedKeys(projection, body) : geographicKeys(body);
  return [...transformFields(transform), ...keyFields([[GEO_KEYS.rasterType, RASTER_TYPES.area], ...keys])];
}
