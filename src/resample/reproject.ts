// One image to another, straight from pixels to pixels.
import { headerNotices, type Notice, notice } from "../core/notice.ts";
import type { Card } from "../fits/card.ts";
import { Header } from "../fits/header.ts";
import { withChosenKinds } from "../map/choose-kinds.ts";
import type { SkyImage } from "../map/sky-image.ts";
import { watchedImage } from "../map/watched.ts";
import { atan2d, cosd, modulo, sind } from "../sphere/angles.ts";
import { type Frame, type FrameName, frameFor, toFrame } from "../sphere/frame.ts";
import { separation } from "../sphere/matrix3.ts";
import type { Wcs } from "../wcs/wcs.ts";
import { movedCircle } from "./cells-near.ts";
import { coveringWcs } from "./covering.ts";
import { type ImageField, imageField } from "./field.ts";
import { pixelsOfImage } from "./image-pixels.ts";
import { imagePlane } from "./plane.ts";
import { followedWcs, methodOf, type Projectable, type ProjectOptions, projected } from "./project.ts";
import { frameChange } from "./regrid.ts";

/** The most that north may turn, in degrees, between the middle of an image and its edge, for one BPA to hold. */
const MOST_TWIST = 10;

/** The angle of the beam from the new north, if one angle holds all over the image. */
function beamAngle({ cards, circle, frame }: ImageField, newFrame: Frame): Card[] {
  const transform = frameChange(frame, newFrame);
  const header = new Header(cards);
  const angle = header.get("BPA");
  if (transform.isIdentity || typeof angle !== "number" || header.get("BMAJ") === header.get("BMIN"))
    return [];
  const [lon, lat] = transform.convert(...circle.center);
  if (circle.radius * Math.max(1 / cosd(lat), 1 / cosd(circle.center[1])) > MOST_TWIST) return [];
  const [poleLon, poleLat] = transform.convert(0, 90);
  const oldNorth = atan2d(
    cosd(poleLat) * sind(poleLon - lon),
    sind(poleLat) * cosd(lat) - cosd(poleLat) * sind(lat) * cosd(poleLon - lon),
  );
  return [{ key: "BPA", value: modulo(angle + oldNorth + 90, 180) - 90, comment: "turned to the new north" }];
}

function missWarnings(field: ImageField, wcs: Wcs): Notice[] {
  const old = movedCircle(field.circle, frameChange(field.frame, wcs.frame as Frame));
  const { circle } = imagePlane(wcs, wcs.description.shape as number[]);
  return separation(...old.center, ...circle.center) > old.radius + circle.radius
    ? [notice("incomplete", "the new image does not overlap the old one, so it is blank")]
    : [];
}

export interface ReprojectOptions extends ProjectOptions {
  /** For an image whose axes are XLON and XLAT. */
  assumeFrame?: Frame | FrameName;
}

function fieldOf(image: SkyImage, { kind, assumeFrame }: ReprojectOptions): ImageField {
  const field = imageField(image);
  return {
    ...field,
    frame: field.frame.name === "unknown" ? toFrame(assumeFrame ?? field.frame) : field.frame,
    columns: withChosenKinds(field.columns, kind),
  };
}

function projectable(image: SkyImage, wcs: Wcs, options: ReprojectOptions): Projectable {
  const field = fieldOf(image, options);
  const { parts } = image;
  return {
    ...parts,
    ...field,
    name: `an image in ${image.wcs.projection?.code}`,
    resolution: field.plane.resolution,
    warnings: [
      ...parts.warnings,
      ...headerNotices(image.wcs),
      ...field.warnings,
      ...missWarnings(field, wcs),
    ],
    turnedCards: beamAngle(field, wcs.frame as Frame),
    pixels: (job) => pixelsOfImage(field, job),
    watched: (signal) => projectable(watchedImage(image, signal), wcs, options),
  };
}

export async function reprojected(image: SkyImage, options: ReprojectOptions): Promise<SkyImage> {
  const { signal, defaultWidth } = options;
  const field = fieldOf(image, options);
  const frame = frameFor(options.frame, field.frame);
  const wcs = followedWcs(options) ?? coveringWcs(field, options, frame, defaultWidth);
  const source = projectable(watchedImage(image, signal), wcs, options);
  return watchedImage(await projected(source, wcs, options, methodOf(options) ?? "area"), signal);
}
