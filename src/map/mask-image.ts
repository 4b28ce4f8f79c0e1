// An image with blanks for the pixels whose centers are outside a region.

import { cellRange } from "../core/batch.ts";
import { DataError } from "../core/errors.ts";
import { bytesPer, type Encoding, isFloat, plain } from "../fits/encoding.ts";
import { Header } from "../fits/header.ts";
import type { Raster, Window } from "../fits/raster.ts";
import { blankBytes, decode, encode } from "../fits/values.ts";
import type { Region } from "../region/region.ts";
import { geodeticFrame } from "../sphere/authalic-frame.ts";
import type { Frame } from "../sphere/frame.ts";
import { FrameTransform } from "../sphere/frame-transform.ts";
import { skyOfPixels } from "../wcs/footprint.ts";
import type { Wcs } from "../wcs/wcs.ts";
import { withinOneTurn } from "../wcs/within-one-turn.ts";
import { regionFor } from "./cut.ts";
import { figureOf, type Shown, SkyImage } from "./sky-image.ts";

/** Integers that have no blank become floats that hold them all. */
function withRoomForBlanks(encoding: Encoding): Encoding {
  if (isFloat(encoding) || encoding.blank !== undefined) return encoding;
  return plain(bytesPer(encoding) < 4 && encoding.scale === 1 ? "float32" : "float64");
}

function maskedRaster(raster: Raster, wcs: Wcs, region: Region, frame: Frame): Raster {
  const encoding = withRoomForBlanks(raster.encoding);
  const [size, blank] = [bytesPer(encoding), blankBytes(encoding)];
  const stated = region.frame ?? geodeticFrame(frame);
  const toRegion = region.frame || stated !== frame ? new FrameTransform(frame, stated) : undefined;
  const read = async (window: Window, into: Uint8Array): Promise<void> => {
    const { plane, x, y, width, height } = window;
    const stored =
      encoding === raster.encoding ? into : new Uint8Array(width * height * bytesPer(raster.encoding));
    await raster.read(window, stored);
    if (stored !== into)
      encode(decode(stored, raster.encoding, new Float64Array(width * height)), encoding, into);
    const xs = cellRange(x, width);
    for (let row = 0; row < height; row++) {
      const points = skyOfPixels(wcs, xs, new Float64Array(width).fill(y + row), plane % 6);
      const isIn = region.containsMany(...(toRegion?.convertMany(...points) ?? points));
      for (let i = 0; i < width; i++) if (!isIn[i]) into.set(blank, (row * width + i) * size);
    }
  };
  const header = raster.header.has("DATAMIN")
    ? new Header(raster.header.cards.filter(({ key }) => !/^DATAM(IN|AX)$/.test(key)))
    : raster.header;
  return { ...raster, header, encoding, read, readPlanes: undefined, scan: undefined };
}

/** `assumed` is the frame of an image that states none. */
export function maskedImage(image: SkyImage, region: Region, assumed: Frame): SkyImage {
  const own = image.wcs.frame;
  if (!own)
    throw new DataError("the image has no celestial axes, so no region can be found in it", {
      code: "header",
    });
  const frame = own.name === "unknown" ? assumed : own;
  regionFor(region, frame);
  const { parts } = image;
  // A picture asks in geodetic latitude.
  const shown = geodeticFrame(frame);
  const toRegion = new FrameTransform(shown, region.frame ?? shown);
  const isInside: Shown["isInside"] = (lons, lats) =>
    region.containsMany(...toRegion.convertMany(lons, lats));
  return new SkyImage({
    ...parts,
    rasters: image.hdus.map((hdu) =>
      maskedRaster(hdu.parts.rasters[0], withinOneTurn(hdu.wcs), region, frame),
    ),
    shown: parts.shown && { ...parts.shown, isInside },
    leftOut: [...(parts.leftOut ?? []), ...region.warningDetails],
    figure: parts.figure && (async (signal) => maskedImage(await figureOf(image, signal), region, assumed)),
  });
}
