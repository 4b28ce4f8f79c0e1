import { plain } from "../fits/encoding.ts";
import { Header } from "../fits/header.ts";
import type { Window } from "../fits/raster.ts";
import { encode } from "../fits/values.ts";
import { imageCards } from "../fits/write.ts";
import { hpxCards } from "../layout/rotated.ts";
import { type Sheet, sheetWcs } from "../layout/sheet.ts";
import { imageToMap } from "../layout/to-map.ts";
import { SkyImage } from "../map/sky-image.ts";
import { SCALINGS } from "../projection/rearranged.ts";
import { chartOf } from "../wcs/chart.ts";

const USUAL_WIDTH = 1200;

/** An image of triangles or hexagons has one square pixel a cell. This one draws them as they are. */
export async function withTrueShapes(image: SkyImage, width: number = USUAL_WIDTH): Promise<SkyImage> {
  const chart = chartOf(image.wcs);
  if ("reason" in chart || !(chart.kind.name in SCALINGS)) return image;
  const { H, stretch } = SCALINGS[chart.kind.name];
  const map = await imageToMap(image);
  const height = Math.round((2 * width * stretch) / H);
  const sheet: Sheet = {
    shape: [width, height],
    code: "HPX",
    crpix: [(width + 1) / 2, (height + 1) / 2],
    crval: [image.wcs.axes[0].crval, 0],
    matrix: [
      [-360 / width, 0],
      [0, 720 / H / height],
    ],
    cards: hpxCards(H, 3),
  };
  const wcs = sheetWcs(sheet, map.frame);
  const [shape, encoding] = [[width, height, map.columns.length], plain("float64")];
  const read = async (window: Window, into: Uint8Array): Promise<void> => {
    const xs = new Float64Array(window.width * window.height).map((_, i) => window.x + (i % window.width));
    const [lons, lats] = wcs.pixelToWorldMany([
      xs,
      xs.map((_, i) => window.y + Math.floor(i / window.width)),
    ]);
    encode(await map.valueAtMany(lons, lats, window.plane), encoding, into);
  };
  const labels = image.header.cards.filter(({ key }) => /^(BUNIT|MTYPE\d+|MUNIT\d+)$/.test(key));
  const header = new Header([...imageCards(sheet.shape, encoding), ...wcs.toHeader().cards, ...labels]);
  const shown = { ...(image.parts.shown ?? { map, columns: [...map.columns.keys()] }), isSampled: true };
  return new SkyImage({ ...image.parts, shown, rasters: [{ header, shape, encoding, bandRows: 64, read }] });
}
