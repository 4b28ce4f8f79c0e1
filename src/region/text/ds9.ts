// DS9's region files, in the coordinates of the sky.
import { DataError, fromFile } from "../../core/errors.ts";
import { shown } from "../../core/text.ts";
import { type Frame, toFrame } from "../../sphere/frame.ts";
import { regionWithout } from "../combined.ts";
import type { Region } from "../region.ts";
import { disc } from "../shapes/disc.ts";
import { box, ellipse } from "../shapes/ellipse.ts";
import { polygon } from "../shapes/polygon.ts";
import { Fields } from "./fields.ts";
import { ShapeList } from "./shape-list.ts";

const SKY_FRAMES = /^(icrs|fk5|fk4|j2000|b1950|galactic|ecliptic)$/;
const PIXEL_FRAMES = /^(image|physical|linear|amplifier|detector|wcs[a-z0]?)$/;
const WITHOUT_AREA = /^(\w* ?point|line|vector|text|ruler|compass|projection|segment|composite)$/;
const STATEMENT = /^([+-]?)\s*((?:\w+ )?point|[a-z]\w*)[\s(]*([^)]*)\)?\s*(?:\|\|?)?$/;

type Maker = (fields: Fields, frame: Frame) => Region | undefined;

/** With more than one pair of sizes, the rings between them together. */
function turned(make: typeof box, toFirstAxis: number): Maker {
  return (fields, frame) => {
    if (fields.count < 4) return undefined;
    // DS9 counts from the x axis, which points west, where a position angle counts from north.
    const angle = (fields.count % 2 === 1 ? fields.size(fields.count - 1) : 0) + toFirstAxis;
    const at = (place: number): Region =>
      make(...fields.point(0), fields.size(place), fields.size(place + 1), { angle, frame });
    const last = fields.count - 2 - (fields.count % 2);
    return last === 2 ? at(2) : regionWithout(at(last), at(2));
  };
}

const MAKERS: Readonly<Record<string, Maker>> = {
  circle: (fields, frame) =>
    fields.count === 3 ? disc(...fields.point(0), fields.size(2), { frame }) : undefined,
  annulus(fields, frame): Region | undefined {
    if (fields.count < 4) return undefined;
    const radii = [fields.size(2), fields.size(fields.count - 1)].sort((a, b) => a - b);
    const [inner, outer] = radii.map((radius) => disc(...fields.point(0), radius, { frame }));
    return radii[0] > 0 ? regionWithout(outer, inner) : outer;
  },
  ellipse: turned(ellipse, 90),
  box: turned(box, 0),
  polygon: (fields, frame) => (fields.count % 2 === 0 ? polygon(fields.points(), { frame }) : undefined),
};

/** One shape of a file. */
export interface Ds9Statement {
  readonly name: string;
  readonly numbers: string;
  /** Text if it is not one of the sky's. */
  readonly frame: Frame | string;
  readonly isExcluded: boolean;
  /** Its label. */
  readonly text: string | undefined;
}

/** DS9 writes what other programs would not know as a comment. */
const HIDDEN = /^\s*#\s*(text|vector|ruler|compass|projection|segment)\s*\(([^)]*)\)/i;
const QUOTED = /\{[^{}]*\}|(?<==)"[^"]*"|(?<==)'[^']*'/g;

/** A # starts the properties of the shape before it. Their text may hold anything, so it is set aside meanwhile. */
function statementsOf(line: string): [statement: string, properties: string, text: string | undefined][] {
  const texts: string[] = [];
  const parts = line.replace(QUOTED, (quoted) => `{${texts.push(quoted.slice(1, -1)) - 1}}`).toLowerCase();
  if (parts.trimStart().startsWith("#")) return [];
  return parts.split(";").map((part) => {
    const [statement, properties = ""] = part.split("#");
    const place = /\btext\s*=\s*\{(\d+)\}/.exec(properties) ?? /\{(\d+)\}/.exec(statement);
    return [
      statement.replace(/\{\d+\}/g, "").trim(),
      properties,
      place ? texts[Number(place[1])] : undefined,
    ];
  });
}

export function hasArea({ name }: Ds9Statement): boolean {
  return !WITHOUT_AREA.test(name);
}

export function fieldsOf({ name, numbers, frame }: Ds9Statement): [Fields, Frame] {
  if (typeof frame === "string")
    throw new DataError(
      `the ${name} is in ${frame} coordinates, which are not the sky's; save it from DS9 in fk5, icrs or galactic`,
    );
  const texts = numbers
    .trim()
    .split(/\s*,\s*|\s+/)
    .filter((text) => !/^n=\d+$/.test(text));
  return [new Fields(texts, frame), frame];
}

export function shapeOf(statement: Ds9Statement): Region {
  const { name } = statement;
  if (!Object.hasOwn(MAKERS, name))
    throw new DataError(
      `${shown(name)} is not one of the shapes that are read: ${Object.keys(MAKERS).join(", ")}`,
    );
  const [fields, frame] = fieldsOf(statement);
  const shape = MAKERS[name](fields, frame);
  if (!shape) throw new DataError(`a ${name} cannot have ${fields.count} numbers`);
  return shape;
}

/** An error of `visit` is given the number of its line. */
export function eachDs9Statement(
  text: string,
  { withHidden }: { withHidden: boolean },
  visit: (statement: Ds9Statement) => void,
): void {
  let frame: Frame | string = "physical";
  const take = (statement: string, properties: string, label: string | undefined): void => {
    if (statement === "" || /^(global|tile)\b/.test(statement)) return;
    if (SKY_FRAMES.test(statement)) frame = toFrame(statement);
    else if (PIXEL_FRAMES.test(statement)) frame = statement;
    else {
      const [, sign, name = statement, numbers = ""] = STATEMENT.exec(statement) ?? [];
      visit({
        name,
        numbers,
        frame,
        text: label,
        isExcluded: sign === "-" || /\binclude=0/.test(properties),
      });
    }
  };
  for (const [i, line] of text.split(/\r\n|[\r\n]/).entries()) {
    try {
      for (const parts of statementsOf(withHidden ? line.replace(HIDDEN, "$1($2) #") : line))
        fromFile("the shape", () => take(...parts));
    } catch (error) {
      if (!(error instanceof DataError)) throw error;
      throw new DataError(`line ${i + 1}: ${error.message}`, { code: "bad-shape", facts: { line: i + 1 } });
    }
  }
}

export function shapesOfDs9(text: string): ShapeList {
  const shapes = new ShapeList();
  eachDs9Statement(text, { withHidden: false }, (statement) => {
    if (hasArea(statement)) shapes.add(shapeOf(statement), statement.isExcluded);
    else shapes.passOver(statement.name);
  });
  return shapes;
}
