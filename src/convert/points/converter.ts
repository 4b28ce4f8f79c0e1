// Points of one kind to points of another.

import { ParameterError } from "../../core/errors.ts";
import { type Notice, notice } from "../../core/notice.ts";
import type { PointKind } from "../../formats/catalogue/positions.ts";
import { positionNames, type TableColumn } from "../../formats/csv/lines.ts";
import { describeFrame, type Frame, frameFor, sameFrame } from "../../sphere/frame.ts";
import { frameTransform } from "../../sphere/frame-transform.ts";
import { formatSexagesimal } from "../../sphere/sexagesimal.ts";
import { longitudeLabel } from "../../wcs/frame-cards.ts";
import { type Cells, cellsOfSpace } from "./cells.ts";
import type { PointOptions } from "./options.ts";
import type { Space } from "./space.ts";

/** What is known of the points before they are read. */
export interface PointForm {
  readonly kind: PointKind;
  /** How many coordinates each has. */
  readonly count: number;
  readonly frame?: Frame;
  /** Whether the table states its frame, and not just its columns' names. */
  readonly statesFrame?: boolean;
}

/** Cells, or else one array a coordinate. */
export interface GivenPoints {
  readonly cells?: readonly bigint[];
  readonly axes: readonly Float64Array[];
}

function usualTarget(from: PointKind, space: Space, { nside }: PointOptions): PointKind {
  if (from !== "world") return "world";
  if (space.hasPixels) return "pixel";
  return space.contents.map || nside ? "healpix" : "world";
}

/** Columns named l and b are galactic whatever the input is; ra and dec are in the input's own system. */
function foreignFrame({ frame, statesFrame }: PointForm, own: Frame): Frame | undefined {
  if (!frame || frame.name === "unknown" || own.name === "unknown") return undefined;
  const isOwn = statesFrame ? sameFrame(frame, own) : longitudeLabel(frame) === longitudeLabel(own);
  return isOwn ? undefined : frame;
}

export class Converter {
  /** The frame of the world coordinates that are read. */
  readonly givenFrame: Frame;
  readonly cells: Cells | undefined;
  readonly warnings: Notice[] = [];
  private readonly space: Space;
  private readonly from: PointKind;
  private readonly to: PointKind;
  private readonly origin: number;
  private readonly resultFrame: Frame;
  private readonly sexagesimal: boolean;

  constructor(space: Space, form: PointForm, options: PointOptions) {
    this.space = space;
    this.from = form.kind;
    this.to = options.to ?? usualTarget(form.kind, space, options);
    this.origin = options.origin ?? 0;
    this.sexagesimal = options.sexagesimal ?? false;
    const asked = options.frame === undefined ? undefined : frameFor(options.frame, space.frame);
    const foreign = foreignFrame(form, space.frame);
    const isAskedOfResult = this.to === "world" || form.statesFrame;
    this.givenFrame = (isAskedOfResult ? foreign : (asked ?? foreign)) ?? space.frame;
    this.resultFrame = asked ?? space.frame;
    if (this.givenFrame === foreign && !form.statesFrame)
      this.warnings.push(
        notice(
          "default-chosen",
          `the columns are ${describeFrame(foreign)} by their names, and are converted`,
        ),
      );
    this.cells = [this.from, this.to].includes("healpix") ? cellsOfSpace(space, options) : undefined;
    if (space.isCube && form.kind === "pixel" && form.count < 3)
      throw new ParameterError("a pixel of a cube needs its face as a third number");
  }

  /** In the input's own frame. */
  worldOf({ cells, axes }: GivenPoints): Float64Array[] {
    if (cells) {
      const centers = cells.map((cell) => (this.cells as Cells).center(cell));
      return [0, 1].map((axis) => Float64Array.from(centers, (center) => center[axis]));
    }
    if (this.from === "pixel") return this.space.toWorld(this.fromOrigin(axes));
    const [lons, lats, ...others] = axes;
    return [...frameTransform(this.givenFrame, this.space.frame).convertMany(lons, lats), ...others];
  }

  convert(points: GivenPoints): TableColumn[] {
    const tied = this.convertByTie(points);
    if (tied) return tied;
    const world = this.worldOf(points);
    if (this.to === "pixel") return this.pixelColumns(this.space.toPixels(world));
    if (this.to === "world") return this.worldColumns(world);
    const [lons, lats] = world;
    return [
      { name: "healpix", values: Array.from(lons, (lon, i) => (this.cells as Cells).pixelAt(lon, lats[i])) },
    ];
  }

  /** Between pixels and the cells that they are, no angle is worked out. */
  private convertByTie({ cells, axes }: GivenPoints): TableColumn[] | undefined {
    const tie = this.cells?.tie;
    if (tie && cells && this.to === "pixel") {
      const pixels = cells.map((cell) => tie.pixelsOf(cell)[0]);
      const places = this.space.isCube ? [0, 1, 2] : [0, 1];
      return this.pixelColumns(
        places.map((axis) => Float64Array.from(pixels, (pixel) => pixel?.[axis] ?? NaN)),
      );
    }
    if (!tie || this.from !== "pixel" || this.to !== "healpix") return undefined;
    const pixels = this.fromOrigin(axes);
    return [
      {
        name: "healpix",
        values: Array.from(pixels[0], (_, i) => tie.cellAt64(pixels.map((axis) => axis[i]))),
      },
    ];
  }

  private fromOrigin(axes: readonly Float64Array[]): Float64Array[] {
    return axes.map((axis) => axis.map((value) => value - this.origin));
  }

  private worldColumns(world: readonly Float64Array[]): TableColumn[] {
    const { space, resultFrame } = this;
    const angles = frameTransform(space.frame, resultFrame).convertMany(world[0], world[1]);
    const names = [...positionNames(resultFrame), ...space.furtherNames("world")];
    const styles = [longitudeLabel(resultFrame) === "RA" ? "hours" : "longitude", "latitude"] as const;
    return [...angles, ...world.slice(2)].map((values, axis) => ({
      name: names[axis].replace(/\W/g, "_"),
      values:
        this.sexagesimal && axis < 2
          ? Array.from(values, (value) => formatSexagesimal(value, styles[axis]))
          : values,
    }));
  }

  private pixelColumns(pixels: readonly Float64Array[]): TableColumn[] {
    const names = ["x", "y", ...this.space.furtherNames("pixel")];
    return pixels.map((values, axis) => ({
      name: names[axis],
      values: values.map((value) => value + this.origin),
    }));
  }
}
