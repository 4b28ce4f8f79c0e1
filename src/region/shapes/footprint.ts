// The part of the sky that an image's pixels cover.
import type { Pair } from "../../core/batch.ts";
import { DataError } from "../../core/errors.ts";
import { headerNotices } from "../../core/notice.ts";
import type { HeaderLike } from "../../fits/header-input.ts";
import { nsideToOrder, resolutionToNside } from "../../grid/orders.ts";
import { separation } from "../../sphere/matrix3.ts";
import { boundingCircle, pixelsOfSky, skyOfPixels } from "../../wcs/footprint.ts";
import { Wcs } from "../../wcs/wcs.ts";
import { withinOneTurn } from "../../wcs/within-one-turn.ts";
import { Moc } from "../moc/moc.ts";
import { sampledKeys } from "../moc/sampled.ts";
import type { Edge, Outline } from "../outline.ts";
import { Region } from "../region.ts";

const EDGE_SAMPLES = 256;
/** In pixels: rounding must not open a gap where an image of the whole sky meets itself. */
const MARGIN = 1e-9;
/** The finest at which the edge of a projection is traced. */
const TRACED_ORDER = 12;

class Footprint extends Region {
  private readonly wcs: Wcs;
  private readonly size: Pair;
  private readonly circle: { center: Pair; radius: number };

  constructor(wcs: Wcs, size: Pair) {
    super(wcs.frame?.name === "unknown" ? undefined : wcs.frame);
    this.wcs = wcs;
    this.size = size;
    this.circle = boundingCircle(wcs, size);
  }

  /** A distortion may fold far points into the image, so the circle is asked first. */
  holds(lon: number, lat: number): boolean {
    if (separation(lon, lat, ...this.circle.center) > this.circle.radius) return false;
    const pixel = pixelsOfSky(this.wcs, Float64Array.of(lon), Float64Array.of(lat));
    return this.size.every(
      (length, axis) => Math.abs(pixel[axis][0] + 0.5 - length / 2) <= length / 2 + MARGIN,
    );
  }

  outline(): Outline {
    const [width, height] = this.size;
    const corners: Pair[] = [
      [0, 0],
      [width, 0],
      [width, height],
      [0, height],
    ];
    const edges = corners.map((from, i) => this.edge(from, corners[(i + 1) % 4]));
    return {
      region: this,
      edges: edges.filter(({ length }) => !(length < 1e-9)),
      hasSeams: this.circle.radius >= 180,
    };
  }

  /** Its length is NaN if it leaves the projection. */
  private edge(from: Pair, to: Pair): Edge {
    const pointAt = (t: number): Pair => {
      const [x, y] = [0, 1].map((axis) => Float64Array.of(from[axis] + t * (to[axis] - from[axis]) - 0.5));
      const [[lon], [lat]] = skyOfPixels(this.wcs, x, y);
      return [lon, lat];
    };
    const points = Array.from({ length: EDGE_SAMPLES + 1 }, (_, i) => pointAt(i / EDGE_SAMPLES));
    const longest = Math.max(...points.slice(1).map((point, i) => separation(...point, ...points[i])));
    return { length: longest * EDGE_SAMPLES, pointAt };
  }
}

/** What an image covers, to its pixels' edges. It takes an image, or a `Wcs` or a header that states a size. */
export function footprint(image: { readonly wcs: Wcs } | Wcs | HeaderLike): Region {
  const own = (image as { wcs?: unknown } | undefined)?.wcs ?? image;
  const wcs = withinOneTurn(own instanceof Wcs ? own : Wcs.fromHeader(own as HeaderLike));
  if (!wcs.celestialAxes)
    throw new DataError("the header has no celestial axes, so it covers no part of the sky");
  const [width, height] = [...wcs.celestialAxes].sort().map((axis) => wcs.description.shape?.[axis] ?? 0);
  if (!(width > 0 && height > 0))
    throw new DataError("the header states no size (NAXIS1, NAXIS2), so it has no footprint");
  const shape = new Footprint(wcs, [width, height]);
  // A gap in the projection that reaches into the image also crosses its border.
  const isWhole =
    shape.outline().edges.every(({ length }) => length > 0) && wcs.sky?.celestial.face === undefined;
  if (isWhole) return shape.withWarnings(headerNotices(wcs));
  // Part of the border is the projection's own edge, which no header describes.
  const [[a, b], [c, d]] = wcs.celestialAxes.map((axis) => wcs.matrix[axis]);
  const order = Math.min(
    nsideToOrder(resolutionToNside(Math.sqrt(Math.abs(a * d - b * c)) / 4)),
    TRACED_ORDER,
  );
  return new Moc(sampledKeys(shape, order), order, shape.frame).withWarnings(headerNotices(wcs));
}
