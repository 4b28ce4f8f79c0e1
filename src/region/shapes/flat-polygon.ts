// A polygon as GeoJSON means it: its sides are straight in longitude and latitude (RFC 7946, section 3.1.1).
import type { Pair } from "../../core/batch.ts";
import { modulo } from "../../sphere/angles.ts";
import type { Frame } from "../../sphere/frame.ts";
import { BORDER, type Outline } from "../outline.ts";
import { frameOf, Region } from "../region.ts";
import { checkAngle } from "./checks.ts";
import { type Corners, checkHoles, checkLoops, crossingError, type PolygonOptions } from "./corners.ts";
import { type Corner, Loops } from "./loops.ts";
import { straightEdge } from "./strip.ts";

function cornerAt(lon: number, lat: number): Corner {
  return { vector: [lon, lat, 1], east: lon };
}

class FlatPolygon extends Region {
  private readonly points: readonly (readonly Pair[])[];
  private readonly loops: Loops;
  private readonly west: number;
  private readonly east: number;

  constructor(loops: readonly (readonly Pair[])[], frame?: Frame) {
    super(frame);
    this.points = loops;
    const lons = loops[0].map(([lon]) => checkAngle("the longitude of a corner", lon, -720, 720));
    this.west = lons.reduce((least, lon) => Math.min(least, lon));
    this.east = lons.reduce((most, lon) => Math.max(most, lon));
    const corners = loops.map((loop) => loop.map((point) => cornerAt(...point)));
    this.loops = new Loops(corners, Infinity, BORDER);
    const crossing = this.loops.crossing();
    if (crossing) throw crossingError([crossing[0], crossing[1]]);
  }

  holds(lon: number, lat: number): boolean {
    const first = lon >= this.west && lon < this.west + 360 ? lon : this.west + modulo(lon - this.west, 360);
    for (let east = first; east <= this.east; east += 360)
      if (this.loops.sidesAbove(cornerAt(east, lat)) % 2 !== 0) return true;
    return false;
  }

  outline(): Outline {
    const edges = this.points.flatMap((loop) =>
      loop.map((point, i) => straightEdge(point, loop[(i + 1) % loop.length])),
    );
    return {
      region: this,
      edges: edges.filter(({ length }) => length > 0),
      hasSeams: this.east - this.west >= 360,
    };
  }
}

export function flatPolygon(corners: Corners, options: PolygonOptions = {}): Region {
  const frame = frameOf("polygon", options, ["holes"]);
  const loops = checkLoops(corners, options.holes ?? [], (a, b) => a[0] === b[0] && a[1] === b[1]);
  const whole = new FlatPolygon(loops, frame);
  if (loops.length > 1) checkHoles(new FlatPolygon([loops[0]]), loops.slice(1));
  return whole;
}
