import type { Pair } from "../../core/batch.ts";
import { checkFinite } from "../../core/check.ts";
import { ParameterError } from "../../core/errors.ts";
import { clamp, cosd, modulo } from "../../sphere/angles.ts";
import type { Frame } from "../../sphere/frame.ts";
import { BORDER, type Edge, type Outline, type Sweep } from "../outline.ts";
import { frameOf, Region, type RegionOptions } from "../region.ts";
import { checkAngle } from "./checks.ts";

export interface StripOptions extends RegionOptions {
  /** With `east`: the strip runs only from this longitude, eastward to that one. */
  west?: number;
  east?: number;
}

/** A line that is straight in longitude and latitude. */
export function straightEdge([lon, lat]: Pair, [toLon, toLat]: Pair): Edge {
  const widest = cosd(clamp(0, Math.min(lat, toLat), Math.max(lat, toLat)));
  return {
    length: Math.hypot((toLon - lon) * widest, toLat - lat),
    pointAt: (t) => [lon + t * (toLon - lon), clamp(lat + t * (toLat - lat), -90, 90)],
  };
}

class Strip extends Region {
  private readonly southWest: Pair;
  private readonly northEast: Pair;

  constructor(southWest: Pair, northEast: Pair, frame: Frame | undefined) {
    super(frame);
    this.southWest = southWest;
    this.northEast = northEast;
  }

  holds(lon: number, lat: number): boolean {
    const [west, east] = [this.southWest[0] - BORDER, this.northEast[0] + BORDER];
    return this.reaches(lat) && (Math.abs(lat) === 90 || modulo(lon - west, 360) <= east - west);
  }

  outline(): Outline {
    const [[west, south], [east, north]] = [this.southWest, this.northEast];
    const parallels = [south, north].map((lat) => straightEdge([west, lat], [east, lat]));
    const meridians = [west, east].map((lon) => straightEdge([lon, south], [lon, north]));
    const sweep: Sweep = {
      north,
      south,
      spansAt: (lat, visit): void => {
        if (this.reaches(lat)) visit(west - BORDER, east + BORDER);
      },
    };
    const edges = east - west < 360 ? [...parallels, ...meridians] : parallels;
    return { region: this, edges: edges.filter(({ length }) => length > 0), sweep: () => sweep };
  }

  private reaches(lat: number): boolean {
    return lat >= this.southWest[1] - BORDER && lat <= this.northEast[1] + BORDER;
  }
}

/** The points between two latitudes, which may come in either order. */
export function strip(south: number, north: number, options: StripOptions = {}): Region {
  const frame = frameOf("strip", options, ["west", "east"]);
  const lats = [south, north].map((lat) => checkAngle("the latitude of a strip", lat, -90, 90));
  if ((options.west === undefined) !== (options.east === undefined))
    throw new ParameterError("a strip takes both west and east, or neither");
  const west = checkFinite("west", options.west ?? 0);
  const turn = checkFinite("east", options.east ?? 360) - west;
  const width = turn >= 360 ? 360 : modulo(turn, 360);
  return new Strip([west, Math.min(...lats)], [west + width, Math.max(...lats)], frame);
}
