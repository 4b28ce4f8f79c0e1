// The numbers of a shape that is given as text.
import type { Pair } from "../../core/batch.ts";
import { ParameterError } from "../../core/errors.ts";
import { shown } from "../../core/text.ts";
import { DEGREES } from "../../sphere/angles.ts";
import type { Frame } from "../../sphere/frame.ts";
import { parseAngle, parseDecimal } from "../../sphere/sexagesimal.ts";
import { longitudeLabel } from "../../wcs/frame-cards.ts";

const UNITS: readonly [RegExp, number][] = [
  [/(arcsec|["″”]|'')$/i, 1 / 3600],
  [/(arcmin|['′’])$/i, 1 / 60],
  [/(rad|r)$/i, DEGREES],
  [/(deg|[d°]|)$/i, 1],
];

function badField(expected: string, text: string): ParameterError {
  const reason = /\d[ip]$/.test(text) ? "; pixels have no place on the sky" : "";
  return new ParameterError(`expected ${expected}, got ${shown(text)}${reason}`, { code: "bad-shape" });
}

function withUnit(text: string): number | undefined {
  const [unit, degrees] = UNITS.find(([pattern]) => pattern.test(text)) as [RegExp, number];
  const number = parseDecimal(text.replace(unit, "").trim());
  return number === undefined ? undefined : number * degrees;
}

export class Fields {
  readonly count: number;
  private readonly texts: readonly string[];
  private readonly frame: Frame | undefined;

  constructor(texts: readonly string[], frame: Frame | undefined) {
    this.texts = texts.map((text) => text.trim());
    this.count = texts.length;
    this.frame = frame?.name === "unknown" ? undefined : frame;
  }

  /** In degrees. */
  size(place: number): number {
    const size = withUnit(this.texts[place]);
    if (size === undefined) throw badField("an angle such as 1.5 or 30arcmin", this.texts[place]);
    return size;
  }

  longitude(place: number): number {
    const text = this.texts[place];
    if (!this.frame && /\d[: ]\d/.test(text))
      throw new ParameterError(
        `the frame is unknown, so ${shown(text)} may be hours or degrees; give it with units, as in 5h35m17s`,
        { code: "frame-unknown" },
      );
    return this.angle(text, this.frame !== undefined && longitudeLabel(this.frame) === "RA");
  }

  latitude(place: number): number {
    if (/h/i.test(this.texts[place])) throw badField("a latitude in degrees", this.texts[place]);
    return this.angle(this.texts[place], false);
  }

  point(place: number): Pair {
    return [this.longitude(place), this.latitude(place + 1)];
  }

  points(): Pair[] {
    return Array.from({ length: this.count / 2 }, (_, i) => this.point(2 * i));
  }

  private angle(text: string, hours: boolean): number {
    const angle = parseAngle(text, hours) ?? withUnit(text);
    if (angle === undefined) throw badField("a coordinate such as 83.8 or 05:35:17", text);
    return angle;
  }
}
