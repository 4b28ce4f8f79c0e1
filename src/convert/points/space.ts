// The pixels and sky of the input that points are converted by.

import { DataError, ParameterError } from "../../core/errors.ts";
import { headerNotices, type Notice } from "../../core/notice.ts";
import { plainName } from "../../formats/catalogue/table-columns.ts";
import type { Contents } from "../../formats/format.ts";
import { SORT_NAMES } from "../../formats/open.ts";
import { splitAuthalic } from "../../sphere/authalic-frame.ts";
import { type Latitudes, latitudesOn } from "../../sphere/ellipsoid.ts";
import { type Frame, UNKNOWN_FRAME } from "../../sphere/frame.ts";
import { Wcs } from "../../wcs/wcs.ts";
import type { PointOptions } from "./options.ts";

/** World coordinates are the longitude, the latitude, then any other axes. Pixels keep the header's order. */
export class Space {
  readonly frame: Frame;
  /** For a layout of cells on an ellipsoid, whose header gives authalic latitudes. */
  readonly latitudes: Latitudes;
  readonly warnings: readonly Notice[];
  readonly contents: Contents;
  private readonly parsed: Wcs | undefined;

  constructor(contents: Contents, { alt }: PointOptions) {
    const { map, image, catalogue, header = image?.header } = contents;
    this.contents = contents;
    this.parsed = header && Wcs.fromHeader(header, { alt });
    if (this.parsed && !this.parsed.sky)
      throw new DataError(["the header has no celestial axes", ...this.parsed.warnings].join("; "), {
        code: "header",
      });
    const owner = map ?? catalogue;
    const stated = (owner ?? this.wcs).frame ?? UNKNOWN_FRAME;
    const [frame, ellipsoid] = owner ? [stated] : splitAuthalic(stated);
    this.frame = frame;
    this.latitudes = latitudesOn(ellipsoid);
    this.warnings = owner?.warningDetails ?? [...(image?.warningDetails ?? []), ...headerNotices(this.wcs)];
  }

  get hasPixels(): boolean {
    return this.parsed !== undefined;
  }

  get wcs(): Wcs {
    if (this.parsed) return this.parsed;
    const name = SORT_NAMES[this.contents.sort];
    throw new ParameterError(
      (terms) =>
        `${name} has no image pixels; use ${terms.option("to", "healpix")} or ${terms.option("from", "healpix")}`,
      { code: "wrong-sort" },
    );
  }

  /** The header's axes in the order of the world coordinates. */
  private get order(): number[] {
    const pair = this.wcs.celestialAxes ?? [];
    return [...new Set([...pair, ...this.wcs.axes.keys()])];
  }

  /** Names for the coordinates after the first two. */
  furtherNames(kind: string): string[] {
    const others = this.parsed ? this.order.slice(2) : [];
    return others.map((axis, i) =>
      kind === "pixel"
        ? i
          ? `pixel${i + 3}`
          : "z"
        : plainName(this.wcs.axes[axis].type) || `world${axis + 1}`,
    );
  }

  /** Two coordinates stand for the celestial axes, at the first pixel of the others. */
  pixelAxes(count: number): number[] {
    return this.order.slice(0, count).sort((a, b) => a - b);
  }

  toWorld(pixels: readonly Float64Array[]): Float64Array[] {
    const given = this.pixelAxes(pixels.length);
    const world = this.wcs.pixelToWorldMany(
      this.wcs.axes.map((_, axis) => pixels[given.indexOf(axis)] ?? pixels[0].map(() => 0)),
    );
    return this.order
      .slice(0, pixels.length)
      .map((axis, i) => (i === 1 ? world[axis].map(this.latitudes.toGeodetic) : world[axis]));
  }

  toPixels(given: readonly Float64Array[]): Float64Array[] {
    const world = given.with(1, given[1].map(this.latitudes.toAuthalic));
    const { order, wcs } = this;
    const pixels = wcs.worldToPixelMany(
      wcs.axes.map(({ crval }, axis) => world[order.indexOf(axis)] ?? world[0].map(() => crval)),
    );
    // On a cube, a pixel means nothing without its face.
    return this.pixelAxes(wcs.sky?.celestial.face === undefined ? world.length : order.length).map(
      (axis) => pixels[axis],
    );
  }

  get isCube(): boolean {
    return this.parsed?.sky?.celestial.face !== undefined;
  }
}
