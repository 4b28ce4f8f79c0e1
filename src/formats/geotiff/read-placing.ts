// Where a GeoTIFF says that its pixels lie.
import { DataError } from "../../core/errors.ts";
import { shown } from "../../core/text.ts";
import { DEGREE, GEO_KEYS, MODELS, RASTER_TYPES, TAGS, type Transform, USER_DEFINED } from "./tags.ts";
import type { TiffFile } from "./tiff-file.ts";

const WARP = "make it longitude and latitude with gdalwarp -t_srs EPSG:4326";
const [GREENWICH, DEGREE_AS_SUPPLIED] = [8901, 9122];
/** EPSG's systems in this range count longitude from Paris, Rome or another city, and some of them in grads. */
const OTHER_MERIDIANS = [4801, 4904];

export function geoKey(file: TiffFile, key: number): number | string | undefined {
  const directory = file.numbers(TAGS.geoKeys);
  for (let at = 4; at + 3 < directory.length; at += 4) {
    const [id, tag, count, value] = directory.slice(at, at + 4);
    if (id !== key) continue;
    if (tag === 0) return value;
    return tag === TAGS.geoText ? file.text(tag)?.slice(value, value + count - 1) : file.numbers(tag)[value];
  }
  return undefined;
}

function statedTransform(file: TiffFile): Transform {
  const matrix = file.numbers(TAGS.transformation);
  const [scale, ties] = [file.numbers(TAGS.pixelScale), file.numbers(TAGS.tiepoint)];
  if (scale.length >= 2 && ties.length >= 6) {
    const [column, row, , x, y] = ties;
    return [x - column * scale[0], scale[0], 0, y + row * scale[1], 0, -scale[1]];
  }
  if (matrix.length === 16) return [matrix[3], matrix[0], matrix[1], matrix[7], matrix[4], matrix[5]];
  throw new DataError(
    ties.length > 0
      ? `the TIFF is placed only by control points; ${WARP}`
      : "the TIFF has no georeferencing; give it some with gdal_translate -a_srs EPSG:4326 -a_ullr, or with gdalwarp",
    { code: "unknown-format" },
  );
}

/** Of the pixels' corners, even where the file places their middles. */
export function transformOf(file: TiffFile): Transform {
  const [x, a, b, y, c, d] = statedTransform(file);
  if (!Number.isFinite(x + y + a * d - b * c) || a * d === b * c)
    throw new DataError("the TIFF's pixels have no size, or no finite place");
  const half = geoKey(file, GEO_KEYS.rasterType) === RASTER_TYPES.point ? 0.5 : 0;
  return [x - half * (a + b), a, b, y - half * (c + d), c, d];
}

function systemName(file: TiffFile): string {
  const code = geoKey(file, GEO_KEYS.projectedType);
  if (code !== undefined && code !== USER_DEFINED) return ` (EPSG:${code})`;
  const citation = String(geoKey(file, GEO_KEYS.projectedCitation) ?? geoKey(file, GEO_KEYS.citation) ?? "");
  const name = /PROJCS\["([^"]*)"/.exec(citation)?.[1] ?? citation;
  return name && name !== "unknown" ? ` (${shown(name)})` : "";
}

/** Refuses any system but degrees of longitude from Greenwich, and of latitude. */
export function checkGeographic(file: TiffFile, transform: Transform): void {
  const refusal = (fault: string, mend = WARP): DataError =>
    new DataError(`the GeoTIFF ${fault}; ${mend}`, { code: "unknown-format" });
  const model = geoKey(file, GEO_KEYS.modelType);
  const code = Number(geoKey(file, GEO_KEYS.geographicType));
  if (model === undefined)
    throw refusal(
      "states no coordinate system",
      "state it with gdal_translate -a_srs EPSG:4326, or gdalwarp -s_srs",
    );
  if (model !== MODELS.geographic) throw refusal(`is in a projected coordinate system${systemName(file)}`);
  const unit = geoKey(file, GEO_KEYS.angularUnits) ?? DEGREE;
  const unitSize = Number(geoKey(file, GEO_KEYS.angularUnitSize));
  if (unit !== DEGREE && unit !== DEGREE_AS_SUPPLIED && !(Math.abs((unitSize * 180) / Math.PI - 1) < 1e-9))
    throw refusal("has angles that are not degrees");
  const meridian = geoKey(file, GEO_KEYS.primeMeridian) ?? GREENWICH;
  const isNamed =
    (meridian !== GREENWICH && meridian !== USER_DEFINED) ||
    (code >= OTHER_MERIDIANS[0] && code <= OTHER_MERIDIANS[1]);
  if (isNamed || geoKey(file, GEO_KEYS.primeMeridianLongitude))
    throw refusal("does not count longitude from Greenwich");
  if (transform[2] !== 0 || transform[4] !== 0) throw refusal("has rows that do not run along parallels");
}
