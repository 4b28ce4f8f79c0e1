import { asNumber, commonLength, outputArray } from "../core/batch.ts";
import { checkKeys } from "../core/check.ts";
import { ParameterError } from "../core/errors.ts";
import { distinct, messagesOf, type Notice } from "../core/notice.ts";
import { shown } from "../core/text.ts";
import type { Grid } from "../grid/grid.ts";
import type { Ellipsoid } from "../sphere/ellipsoid.ts";
import { type Frame, type FrameName, frameFor, sameFrame, toFrame } from "../sphere/frame.ts";
import { FrameTransform } from "../sphere/frame-transform.ts";
import type { Outline } from "./outline.ts";
import type { Runs } from "./runs.ts";

/** Which cells count: those whose center is in a region, those that share any area with it, or those within it. */
export type RegionMode = "center" | "overlap" | "inside";
export const REGION_MODES: readonly RegionMode[] = ["center", "overlap", "inside"];

export interface RegionOptions {
  /** The frame of the region's coordinates. Default: that of whatever it is used with. */
  frame?: Frame | FrameName;
}

/** @internal The cells to choose among: a grid's, by number, or HEALPix's at one order, by key. */
export interface Selector {
  /** The grid, or the order. */
  readonly cells: Grid | number;
  /** Undefined on a sphere. */
  readonly ellipsoid: Ellipsoid | undefined;
  select(outline: Outline, mode: RegionMode): Runs;
}

export function frameOf(owner: string, options: RegionOptions, others: string[] = []): Frame | undefined {
  checkKeys(owner, options, [...others, "frame"]);
  return options.frame === undefined ? undefined : toFrame(options.frame);
}

/** A part of the sphere. */
export abstract class Region {
  readonly frame: Frame | undefined;
  /** What was left out or doubted in reading it, each with its code and facts. */
  readonly warningDetails: readonly Notice[] = [];

  /** @internal */
  constructor(frame: Frame | undefined) {
    this.frame = frame;
  }

  get warnings(): readonly string[] {
    return messagesOf(this.warningDetails);
  }

  /** @internal */
  abstract outline(): Outline;

  /** @internal For a point that is on the sphere. */
  abstract holds(lon: number, lat: number): boolean;

  /** A shape holds the points of its own border. */
  contains(lon: number, lat: number): boolean {
    const east = asNumber(lon);
    const north = asNumber(lat);
    return Number.isFinite(east) && Math.abs(north) <= 90 && this.holds(east, north);
  }

  /** 1 for each point that it holds, and 0 for the others. */
  containsMany(lons: ArrayLike<number>, lats: ArrayLike<number>, out?: Uint8Array): Uint8Array {
    const answers = outputArray<Uint8Array>(Uint8Array, commonLength([lons, lats]), out);
    for (let i = 0; i < answers.length; i++) answers[i] = this.contains(lons[i], lats[i]) ? 1 : 0;
    return answers;
  }

  /** The same part of the sky in another frame's coordinates. A region with no frame stays as it is. */
  inFrame(frame: Frame | FrameName): Region {
    if (!this.frame) return this;
    const to = frameFor(frame, this.frame);
    return sameFrame(this.frame, to) ? this : this.turned(new FrameTransform(this.frame, to));
  }

  /** @internal */
  withWarnings(warnings: readonly Notice[]): this {
    return this.copied({ warningDetails: distinct([...this.warningDetails, ...warnings]) });
  }

  /** @internal With this frame, if it states none. */
  assuming(frame: Frame | undefined): Region {
    return this.frame || frame?.name === "unknown" ? this : this.copied({ frame });
  }

  /** @internal With its cells taken to be on this body. A shape has none, and stays as it is. */
  onEllipsoid(_ellipsoid: Ellipsoid | undefined): Region {
    return this;
  }

  private copied(changes: Partial<Region>): this {
    return Object.assign(Object.create(Object.getPrototypeOf(this)), this, changes);
  }

  /** @internal */
  turned(transform: FrameTransform): Region {
    return new TurnedRegion(this, transform);
  }

  /** @internal */
  runsOn(selector: Selector, mode: RegionMode): Runs {
    return selector.select(this.outline(), mode);
  }
}

export function checkRegion(region: Region): Region {
  if (region instanceof Region) return region;
  throw new ParameterError(`expected a region, such as disc(lon, lat, radius), got ${shown(region)}`);
}

class TurnedRegion extends Region {
  private readonly source: Region;
  private readonly forward: FrameTransform;
  private readonly back: FrameTransform;

  constructor(source: Region, transform: FrameTransform) {
    super(transform.to);
    this.source = source;
    this.forward = transform;
    this.back = new FrameTransform(transform.to, transform.from);
  }

  holds(lon: number, lat: number): boolean {
    return this.source.holds(...this.back.convert(lon, lat));
  }

  outline(): Outline {
    const { edges, hasSeams } = this.source.outline();
    return {
      region: this,
      hasSeams,
      edges: edges.map((edge) => ({
        ...edge,
        pointAt: (t) => this.forward.convert(...edge.pointAt(t)),
      })),
    };
  }
}
