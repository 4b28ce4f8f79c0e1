import { DataError } from "../core/errors.ts";
import { planeCount, type Raster } from "../fits/raster.ts";
import type { SkyImage } from "../map/sky-image.ts";
import { describeFrame } from "../sphere/frame.ts";
import { type Chart, chartOf } from "../wcs/chart.ts";

/** An image HDU whose pixels are cells. */
export interface Charted {
  readonly raster: Raster;
  readonly chart: Chart;
  /** Planes a column: 6 for a cube, otherwise 1. */
  readonly faces: number;
}

export function columnCount({ raster, faces }: Charted): number {
  return planeCount(raster.shape) / faces;
}

function chartedOf({ wcs, shape, parts }: SkyImage): Charted {
  const chart = chartOf(wcs);
  if ("reason" in chart)
    throw new DataError(
      (terms) => `the pixels are not HEALPix cells: ${chart.message}; ${terms.call("toMap")} resamples them`,
      { code: "not-cells", facts: { reason: chart.reason } },
    );
  const faces = wcs.sky?.celestial.face === undefined ? 1 : 6;
  if (faces > 1 && shape[2] !== faces)
    throw new DataError(`a CUBEFACE axis needs 6 planes, but NAXIS3 is ${shape[2]}`);
  return { raster: parts.rasters[0], chart, faces };
}

/** What images must share to make one map without a change of any value. */
function traits(image: SkyImage, charted: Charted): string[] {
  const { kind, plane } = charted.chart;
  const { type, scale, zero, blank } = charted.raster.encoding;
  return [
    `${kind.name} cells of nside ${plane.nside}, H ${plane.H}, K ${plane.K}`,
    `the frame ${image.wcs.frame && describeFrame(image.wcs.frame)}`,
    `${columnCount(charted)} planes`,
    `${type} values with BSCALE ${scale}, BZERO ${zero} and BLANK ${blank ?? "none"}`,
    `BUNIT ${image.header.string("BUNIT") ?? "none"}`,
  ];
}

export function chartAll(images: readonly SkyImage[]): Charted[] {
  const charted = images.map(chartedOf);
  const first = traits(images[0], charted[0]);
  for (const [i, image] of images.entries()) {
    const own = traits(image, charted[i]);
    const odd = own.findIndex((trait, k) => trait !== first[k]);
    if (odd >= 0)
      throw new DataError(
        (terms) =>
          `image ${i + 1} has ${own[odd]}, but the first has ${first[odd]}; give ${terms.option("nside")} to ${terms.call("toMap")} to resample them`,
        { code: "inputs-differ", facts: { image: i } },
      );
  }
  return charted;
}
