// A grid of even longitudes and latitudes as an image, with east to the right and the south row first.
import { DataError } from "../../core/errors.ts";
import { type Notice, notice } from "../../core/notice.ts";
import type { Card } from "../../fits/card.ts";
import { Header } from "../../fits/header.ts";
import type { Raster } from "../../fits/raster.ts";
import { imageCards } from "../../fits/write.ts";
import type { ColumnLayout } from "../../map/column.ts";
import { withMeanings } from "../../map/kind.ts";
import { planesFor } from "../../map/planes.ts";
import { type ImageParts, SkyImage } from "../../map/sky-image.ts";
import { wrap180 } from "../../sphere/angles.ts";
import type { Frame } from "../../sphere/frame.ts";
import { axisTypes, frameCards } from "../../wcs/frame-cards.ts";

export const TERRESTRIAL: Frame = { name: "other", label: "TLON" };
/** Some 10 m on the Earth, all the way round. */
const MOST_PIXELS_A_SIDE = 2 ** 22;
/** Of a pixel: what rounded coordinates may miss a whole turn by. */
const SLACK = 0.1;

/** In degrees, rising. */
export interface EvenAxis {
  readonly count: number;
  /** The middle of the first pixel. */
  readonly first: number;
  readonly step: number;
}

export interface LonLatGrid extends Pick<Raster, "encoding" | "bandRows" | "read"> {
  readonly lon: EvenAxis;
  readonly lat: EvenAxis;
  readonly frame: Frame;
  readonly columns: readonly ColumnLayout[];
  readonly cards: readonly Card[];
}

export function checkSides(width: number, height: number): void {
  if (Math.min(width, height) < 1)
    throw new DataError(`the grid is empty: it has ${width} × ${height} pixels`);
  if (Math.max(width, height) > MOST_PIXELS_A_SIDE)
    throw new DataError(
      `the grid has ${width} × ${height} pixels, past the limit of ${MOST_PIXELS_A_SIDE} a side`,
      {
        code: "too-large",
      },
    );
}

/** Columns that come round to the first again are dropped, since they would be counted twice. */
function oneTurn(lon: EvenAxis, warnings: Notice[]): EvenAxis {
  const { count, first, step } = lon;
  const turn = Math.round(360 / step);
  if (Math.abs(360 / step - turn) < SLACK && count >= turn) {
    if (count > turn + 1)
      warnings.push(notice("left-out", `the last ${count - turn} columns are past 360°, and are left out`));
    // The middle stays, so that a rounded step moves neither end by much.
    return { count: turn, first: first + ((step - 360 / turn) * (turn - 1)) / 2, step: 360 / turn };
  }
  if ((count - 1) * step < 360) return lon;
  throw new DataError(`the longitudes span ${count * step}°, in steps that do not divide 360°`);
}

/** Rows whose edges or middles reach the poles, but for rounding, reach them exactly. */
function betweenPoles(lat: EvenAxis): EvenAxis {
  const { count, first, step } = lat;
  const last = first + (count - 1) * step;
  if (!(Math.max(-first, last) <= 90 + SLACK * step))
    throw new DataError(`the latitudes run from ${first} to ${last}, which is past a pole`);
  const exact = [
    { count, first: 90 / count - 90, step: 180 / count },
    { count, first: -90, step: 180 / (count - 1) },
  ];
  const isNear = (each: EvenAxis): boolean =>
    Math.max(Math.abs(each.first - first), Math.abs(each.first + last)) < 0.01 * step;
  return exact.find(isNear) ?? lat;
}

/** CAR is upright only with its reference point on the equator. */
function skyCards(lon: EvenAxis, lat: EvenAxis, frame: Frame): Card[] {
  const middle = (lon.count + 1) / 2;
  const axes = [
    { CRPIX: middle, CRVAL: wrap180(lon.first + (middle - 1) * lon.step), CDELT: lon.step },
    { CRPIX: 1 - lat.first / lat.step, CRVAL: 0, CDELT: lat.step },
  ];
  const cards = axisTypes(frame, "CAR").flatMap((CTYPE, i) =>
    Object.entries({ CTYPE, CUNIT: "deg", ...axes[i] }).map(([key, value]) => ({
      key: `${key}${i + 1}`,
      value,
    })),
  );
  return [...cards, ...frameCards(frame)];
}

export function lonLatImage(
  grid: LonLatGrid,
  parts: Pick<ImageParts, "warnings" | "notes" | "scratch" | "close" | "store">,
): SkyImage {
  const { encoding, bandRows, read } = grid;
  checkSides(grid.lon.count, grid.lat.count);
  const lat = betweenPoles(grid.lat);
  const lon = oneTurn(grid.lon, parts.warnings);
  const planes = planesFor(withMeanings(grid.columns), grid.cards);
  const shape = [lon.count, lat.count, ...planes.shape];
  const header = new Header([
    ...imageCards(shape, encoding),
    ...skyCards(lon, lat, grid.frame),
    ...planes.cards,
  ]);
  return new SkyImage({ ...parts, rasters: [{ header, shape, encoding, bandRows, read }] });
}
