// Shapes as people type them: disc:83.8,-5.4,2 or strip:-10,10@galactic.

import type { Pair } from "../../core/batch.ts";
import { ParameterError } from "../../core/errors.ts";
import { shown } from "../../core/text.ts";
import { type Frame, toFrame } from "../../sphere/frame.ts";
import { regionWithout } from "../combined.ts";
import type { Region, RegionOptions } from "../region.ts";
import { disc } from "../shapes/disc.ts";
import { box, ellipse } from "../shapes/ellipse.ts";
import { polygon } from "../shapes/polygon.ts";
import { strip } from "../shapes/strip.ts";
import { Fields } from "./fields.ts";
import { SHAPE_WORDS } from "./recognize.ts";

interface Shape {
  readonly form: string;
  takes(count: number): boolean;
  make(fields: Fields, options: RegionOptions): Region;
}

function turned(make: typeof box, sizes: string): Shape {
  return {
    form: `LON,LAT,${sizes}[,ANGLE]`,
    takes: (count) => count === 4 || count === 5,
    make: (fields, { frame }) =>
      make(...fields.point(0), fields.size(2), fields.size(3), {
        angle: fields.count > 4 ? fields.size(4) : 0,
        frame,
      }),
  };
}

const SHAPES: Readonly<Record<string, Shape>> = {
  disc: {
    form: "LON,LAT,RADIUS",
    takes: (count) => count === 3,
    make: (fields, options) => disc(...fields.point(0), fields.size(2), options),
  },
  box: turned(box, "WIDTH,HEIGHT"),
  ellipse: turned(ellipse, "A,B"),
  strip: {
    form: "SOUTH,NORTH[,WEST,EAST]",
    takes: (count) => count === 2 || count === 4,
    make(fields, { frame }): Region {
      const [west, east] = fields.count > 2 ? [fields.longitude(2), fields.longitude(3)] : [];
      return strip(fields.latitude(0), fields.latitude(1), { west, east, frame });
    },
  },
  polygon: {
    form: "LON,LAT,LON,LAT,LON,LAT…",
    takes: (count) => count >= 6 && count % 2 === 0,
    make: (fields, options) => polygon(fields.points() as Pair[], options),
  },
};
const SYNONYMS: Readonly<Record<string, string>> = { disk: "disc", circle: "disc", cone: "disc" };

/** `usual` is the frame of the data that the shape is for. It says whether 05:35:17 is in hours. */
export function shapeOfWords(text: string, usual: Frame | undefined): Region {
  const [, not, word, numbers, frameName] = SHAPE_WORDS.exec(text) as RegExpExecArray;
  const name = SYNONYMS[word.toLowerCase()] ?? word.toLowerCase();
  const { form, takes, make } = SHAPES[name];
  const frame = frameName === undefined ? undefined : toFrame(frameName, "the frame after @");
  const fields = new Fields(numbers.split(","), frame ?? usual);
  if (!takes(fields.count))
    throw new ParameterError(`expected ${name}:${form}, got ${shown(text)}`, { code: "bad-shape" });
  const shape = make(fields, { frame });
  return not ? regionWithout(disc(0, 90, 180), shape) : shape;
}
