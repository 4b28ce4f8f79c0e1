import { checkFinite } from "../../core/check.ts";
import { cosd, RADIANS, sind, tand } from "../../sphere/angles.ts";
import type { Frame } from "../../sphere/frame.ts";
import { dot, vectorOf } from "../../sphere/vector.ts";
import { BORDER, type Edge, type Outline } from "../outline.ts";
import { frameOf, Region, type RegionOptions } from "../region.ts";
import { checkPoint, checkSize } from "./checks.ts";
import { polygon } from "./polygon.ts";
import { pointNear, type Tangent, tangentAt } from "./tangent.ts";

export interface TurnedShapeOptions extends RegionOptions {
  /** Degrees from north through east, to an ellipse's first axis or a box's height. Default 0. */
  angle?: number;
}

/** An elliptic cone. Seen from straight above, its half axes are the sines of those on the sphere. */
class Ellipse extends Region {
  private readonly tangent: Tangent;
  private readonly halfHeight: number;
  private readonly halfWidth: number;

  constructor(tangent: Tangent, a: number, b: number, frame: Frame | undefined) {
    super(frame);
    this.tangent = tangent;
    this.halfHeight = sind(a);
    this.halfWidth = sind(b);
  }

  holds(lon: number, lat: number): boolean {
    const { out, up, side } = this.tangent;
    const point = vectorOf(lon, lat);
    const upward = dot(point, up) / (this.halfHeight + BORDER * RADIANS);
    const aside = dot(point, side) / (this.halfWidth + BORDER * RADIANS);
    return dot(point, out) > 0 && upward * upward + aside * aside <= 1;
  }

  outline(): Outline {
    const edge: Edge = {
      length: 360 * Math.max(this.halfHeight, this.halfWidth),
      pointAt: (t) => {
        const upward = this.halfHeight * cosd(360 * t);
        const aside = this.halfWidth * sind(360 * t);
        return pointNear(this.tangent, Math.sqrt(1 - upward * upward - aside * aside), upward, aside);
      },
    };
    return { region: this, edges: [edge] };
  }
}

function tangentOf(owner: string, lon: number, lat: number, { angle = 0 }: TurnedShapeOptions): Tangent {
  return tangentAt(checkPoint(owner, lon, lat), checkFinite("angle", angle));
}

/** A spherical ellipse, with half axes of `a` degrees along `angle` and `b` across it. */
export function ellipse(
  lon: number,
  lat: number,
  a: number,
  b: number,
  options: TurnedShapeOptions = {},
): Region {
  const frame = frameOf("ellipse", options, ["angle"]);
  const [first, second] = [a, b].map((axis) => checkSize("the half axis of an ellipse", axis, 90));
  return new Ellipse(tangentOf("an ellipse", lon, lat, options), first, second, frame);
}

/** A rectangle of great circles, `width` by `height` degrees through its center. */
export function box(
  lon: number,
  lat: number,
  width: number,
  height: number,
  options: TurnedShapeOptions = {},
): Region {
  const frame = frameOf("box", options, ["angle"]);
  const tangent = tangentOf("a box", lon, lat, options);
  const aside = tand(checkSize("the width of a box", width, 180) / 2);
  const upward = tand(checkSize("the height of a box", height, 180) / 2);
  const corners = [
    pointNear(tangent, 1, upward, aside),
    pointNear(tangent, 1, upward, -aside),
    pointNear(tangent, 1, -upward, -aside),
    pointNear(tangent, 1, -upward, aside),
  ];
  return polygon(corners, { frame });
}
