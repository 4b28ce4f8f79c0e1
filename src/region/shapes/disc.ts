import type { Pair } from "../../core/batch.ts";
import { asind, cosd, sind } from "../../sphere/angles.ts";
import type { Frame } from "../../sphere/frame.ts";
import { BORDER, type Edge, type Outline, type Sweep } from "../outline.ts";
import { frameOf, Region, type RegionOptions } from "../region.ts";
import { checkAngle, checkPoint } from "./checks.ts";
import { pointNear, tangentAt } from "./tangent.ts";

/** How far east or west of a circle's center a parallel stays within it: −1 if it never is, and 180 if always. */
function halfWidth(centerLat: number, centerCos: number, radius: number, lat: number): number {
  const rise = Math.abs(lat - centerLat);
  if (rise > radius) return -1;
  if (180 - Math.abs(lat + centerLat) <= radius) return 180;
  // The haversine formula, with hav(radius) − hav(rise) as a product that keeps its digits.
  const haversine = (sind((radius - rise) / 2) * sind((radius + rise) / 2)) / (cosd(lat) * centerCos);
  return 2 * asind(Math.sqrt(Math.min(haversine, 1)));
}

class Disc extends Region {
  private readonly center: Pair;
  private readonly centerCos: number;
  private readonly radius: number;

  constructor(center: Pair, radius: number, frame: Frame | undefined) {
    super(frame);
    this.center = center;
    this.centerCos = cosd(center[1]);
    this.radius = radius;
  }

  holds(lon: number, lat: number): boolean {
    const east = lon - this.center[0];
    return Math.abs(east - 360 * Math.round(east / 360)) <= this.reachAt(lat);
  }

  outline(): Outline {
    const tangent = tangentAt(this.center, 0);
    const [cos, sin] = [cosd(this.radius), sind(this.radius)];
    const circle: Edge = {
      length: 360 * sin,
      pointAt: (t) => pointNear(tangent, cos, sin * cosd(360 * t), sin * sind(360 * t)),
    };
    return { region: this, edges: this.radius < 180 ? [circle] : [], sweep: () => this.sweep() };
  }

  /** A disc that is over a hemisphere is what a small one about the antipode leaves, which keeps more digits. */
  private reachAt(lat: number): number {
    const radius = this.radius + BORDER;
    if (radius <= 90) return halfWidth(this.center[1], this.centerCos, radius, lat);
    const outside = halfWidth(-this.center[1], this.centerCos, 180 - radius, lat);
    return outside === 180 ? -1 : Math.min(180 - outside, 180);
  }

  private sweep(): Sweep {
    const [lon, centerLat] = this.center;
    return {
      north: 90 - Math.abs(90 - centerLat - this.radius),
      south: Math.abs(90 + centerLat - this.radius) - 90,
      spansAt: (lat, visit): void => {
        const reach = this.reachAt(lat);
        if (reach >= 0) visit(lon - reach, lon + reach);
      },
    };
  }
}

/** The points within `radius` degrees of a point. From 180 on, it is the whole sphere. */
export function disc(lon: number, lat: number, radius: number, options: RegionOptions = {}): Region {
  const center = checkPoint("a disc", lon, lat);
  const size = Math.min(checkAngle("the radius of a disc", radius, 0, Infinity), 180);
  return new Disc(center, size, frameOf("disc", options));
}
