// A DS9 region file: the outline of its region, and its points, lines and text.
import type { Pair } from "../../core/batch.ts";
import { DataError } from "../../core/errors.ts";
import { notice } from "../../core/notice.ts";
import { allOf } from "../../core/text.ts";
import { pointNear, tangentAt } from "../../region/shapes/tangent.ts";
import { type Ds9Statement, eachDs9Statement, fieldsOf, hasArea, shapeOf } from "../../region/text/ds9.ts";
import { ShapeList } from "../../region/text/shape-list.ts";
import { cosd, sind } from "../../sphere/angles.ts";
import { type Frame, frameWord } from "../../sphere/frame.ts";
import type { SkyLine } from "../lens.ts";
import { Features, featuresOfRegion, type Layer, pointsOf } from "./features.ts";
import type { OverlayPoint } from "./options.ts";

/** What a file has in one frame, apart from areas. */
interface Drawn {
  readonly frame: Frame;
  readonly markers: OverlayPoint[];
  readonly texts: OverlayPoint[];
  readonly lines: SkyLine[];
}

const LEAST_NUMBERS: Readonly<Record<string, number>> = {
  point: 2,
  text: 2,
  line: 4,
  ruler: 4,
  segment: 4,
  projection: 4,
  vector: 4,
};

function lineThrough(points: readonly Pair[]): SkyLine {
  return { lons: points.map(([lon]) => lon), lats: points.map(([, lat]) => lat) };
}

/** An arrow. DS9 counts its angle from the west, through north. */
function arrow(start: Pair, length: number, angle: number): SkyLine {
  const tangent = tangentAt(start, angle - 90);
  const at = (along: number, aside: number): Pair =>
    pointNear(tangent, cosd(along * length), sind(along * length), sind(aside * length));
  return lineThrough([start, at(1, 0), at(0.85, 0.07), at(1, 0), at(0.85, -0.07)]);
}

function addWithoutArea(drawn: Drawn, kind: string, statement: Ds9Statement): void {
  const [fields] = fieldsOf(statement);
  if (fields.count < LEAST_NUMBERS[kind])
    throw new DataError(`a ${kind} cannot have ${fields.count} numbers`);
  const [lon, lat] = fields.point(0);
  if (Math.abs(lat) > 90) throw new DataError(`a latitude must be from -90 to 90, got ${lat}`);
  if (kind === "point") drawn.markers.push({ lon, lat, name: statement.text });
  else if (statement.text) drawn.texts.push({ lon, lat, name: statement.text });
  if (kind === "vector") drawn.lines.push(arrow([lon, lat], fields.size(2), fields.size(3)));
  else if (kind === "segment") drawn.lines.push(lineThrough(fields.points()));
  else if (LEAST_NUMBERS[kind] === 4) drawn.lines.push(lineThrough([[lon, lat], fields.point(2)]));
}

function layersOf({ frame, markers, texts, lines }: Drawn): Layer[] {
  return [
    { frame, points: pointsOf(markers), lines: lines.length > 0 ? lines : undefined },
    { frame, points: { ...pointsOf(texts), isBare: true } },
  ];
}

export function featuresOfDs9(text: string): Features {
  const shapes = new ShapeList();
  const byFrame = new Map<string, Drawn>();
  const drawnIn = (frame: Frame): Drawn => {
    const drawn = byFrame.get(frameWord(frame)) ?? { frame, markers: [], texts: [], lines: [] };
    byFrame.set(frameWord(frame), drawn);
    return drawn;
  };
  const passed = new Set<string>();
  let hasShapes = false;
  eachDs9Statement(text, { withHidden: true }, (statement) => {
    const kind = statement.name.endsWith("point") ? "point" : statement.name;
    if (hasArea(statement)) {
      shapes.add(shapeOf(statement), statement.isExcluded);
      hasShapes = true;
      const [fields, frame] = fieldsOf(statement);
      const [lon, lat] = fields.point(0);
      if (statement.text) drawnIn(frame).texts.push({ lon, lat, name: statement.text });
    } else if (Object.hasOwn(LEAST_NUMBERS, kind))
      addWithoutArea(drawnIn(fieldsOf(statement)[1]), kind, statement);
    else if (kind !== "composite") passed.add(kind);
  });
  const areas = hasShapes ? featuresOfRegion(shapes.region()).layers : [];
  const warnings = passed.size > 0 ? [notice("left-out", `a ${allOf([...passed])} is not drawn`)] : [];
  return new Features([...areas, ...[...byFrame.values()].flatMap(layersOf)], warnings);
}
