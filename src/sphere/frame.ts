import { ParameterError } from "../core/errors.ts";
import { shown } from "../core/text.ts";

/** The coordinate system that longitudes and latitudes are in. */
export interface Frame {
  /** `other` is any pair that has labels but no conversion, such as a planet's. */
  readonly name: "icrs" | "fk5" | "fk4" | "fk4-no-e" | "galactic" | "ecliptic" | "other" | "unknown";
  /** In years: Julian for FK5 and the ecliptic, Besselian for FK4. */
  readonly equinox?: number;
  /** For `other`: the FITS label of the longitude axis, such as `TLON` or `MALN`. */
  readonly label?: string;
  /** For a frame made from another: its whole name, such as "galactic+euler:10,20,30" or "TLON+authalic:WGS84". */
  readonly turn?: string;
}

/** A name that editors offer. Other spellings are taken too, such as "G" and "fk5:1975". */
export type FrameName =
  | "icrs"
  | "fk5"
  | "fk4"
  | "fk4-no-e"
  | "galactic"
  | "ecliptic"
  | "supergalactic"
  | "terrestrial"
  | (string & {});

export const UNKNOWN_FRAME: Frame = { name: "unknown" };

const LABELS: Record<string, string> = {
  RA: "apparent equatorial",
  TLON: "terrestrial",
  SLON: "supergalactic",
  HLON: "helioecliptic",
  HPLN: "helioprojective",
  HGLN: "Stonyhurst heliographic",
  CRLN: "Carrington heliographic",
};

/** The frame in words. */
export function describeFrame({ name, equinox, label = "", turn }: Frame): string {
  const [base, figure] = turn?.split(AUTHALIC) ?? [];
  if (figure)
    return `${describeFrame(frameNamed(base) ?? UNKNOWN_FRAME)}, in the authalic latitude of ${figure}`;
  if (turn) return turn;
  if (name === "icrs") return "equatorial (ICRS)";
  if (name === "fk5") return `equatorial (FK5, J${equinox})`;
  if (name === "fk4") return `equatorial (FK4, B${equinox})`;
  if (name === "fk4-no-e") return `equatorial (FK4 without E-terms, B${equinox})`;
  if (name === "ecliptic" && equinox !== undefined) return `ecliptic (J${equinox})`;
  return name === "other" ? (LABELS[label] ?? label) : name;
}

/** A body's surface is seen from outside, so its longitude runs to the right; the sky's runs to the left. */
export function isSurface({ name, label = "", turn }: Frame): boolean {
  const base = turn?.split("+")[0] ?? label;
  return name === "other" && (base === "TLON" || (base.endsWith("LN") && base !== "HPLN"));
}

export function sameFrame(a: Frame, b: Frame): boolean {
  return a.name === b.name && a.equinox === b.equinox && a.label === b.label && a.turn === b.turn;
}

/** One of the frames of right ascension, from a name in capitals. */
export function equatorialFrameNamed(word: string): Frame | undefined {
  const [, system, year] = /^(FK5|FK4|FK4-NO-E)(?:[:,]\s*[JB]?(\d{4}(?:\.\d*)?))?$/.exec(word) ?? [];
  if (system)
    return {
      name: system.toLowerCase() as Frame["name"],
      equinox: Number(year ?? (system === "FK5" ? 2000 : 1950)),
    };
  if (/^(C|Q|CEL|CELESTIAL|EQ|EQU|EQUATORIAL|ICRS|RADEC)$/.test(word)) return { name: "icrs" };
  if (word === "J2000") return { name: "fk5", equinox: 2000 };
  if (word === "B1950") return { name: "fk4", equinox: 1950 };
  return word === "GAPPT" ? { name: "other", label: "RA" } : undefined;
}

/** The FITS label of every turned frame. */
export const TURNED_LABEL = "RLON";

function turnedFrameNamed(word: string): Frame | undefined {
  const [, rest = "UNKNOWN", axes = "-ZYZ", numbers = ""] =
    /^(?:(.+)\+)?EULER(-[XYZ]{3})?:([^:]*)$/.exec(word) ?? [];
  const angles = numbers.split(",").map((angle) => Number(angle.trim() || NaN));
  const base =
    word.length <= 1000 && angles.length === 3 && angles.every(Number.isFinite) && frameNamed(rest);
  if (!base) return undefined;
  const turn = `${frameWord(base)}+euler${axes === "-ZYZ" ? "" : axes.toLowerCase()}:${angles.join()}`;
  return { name: "other", label: TURNED_LABEL, turn };
}

/** Joins a frame's name to an ellipsoid's, for the frame whose latitude is that ellipsoid's authalic one. */
export const AUTHALIC = "+authalic:";

function authalicFrameNamed(word: string): Frame | undefined {
  const [rest, figure, ...more] = word.split(AUTHALIC.toUpperCase());
  const base = more.length === 0 ? frameNamed(rest) : undefined;
  if (!base || !/^(WGS84|GRS80|[\d.E+-]+\/[\d.E+-]+)$/.test(figure)) return undefined;
  return { name: "other", label: TURNED_LABEL, turn: `${frameWord(base)}${AUTHALIC}${figure}` };
}

/** Reads a frame's name as COORDSYS cards and users spell it. Undefined when it is none that we know. */
export function frameNamed(text: string): Frame | undefined {
  const word = text.trim().toUpperCase();
  if (word.includes(AUTHALIC.toUpperCase())) return authalicFrameNamed(word);
  if (word.includes("EULER")) return turnedFrameNamed(word);
  const [ecliptic, year = 2000] = /^ECLIPTIC(?:[:,]\s*[JB]?(\d{4}(?:\.\d*)?))?$/.exec(word) ?? [];
  if (Number(year) !== 2000) return { name: "ecliptic", equinox: Number(year) };
  if (ecliptic || /^(E|ECL|ELON)$/.test(word)) return { name: "ecliptic" };
  if (/^(G|GAL|GALACTIC|GLON)$/.test(word)) return { name: "galactic" };
  if (word === "EARTH") return { name: "other", label: "TLON" };
  if (word === "UNKNOWN" || word === "XLON") return UNKNOWN_FRAME;
  const label = Object.keys(LABELS).find((key) => LABELS[key].toUpperCase() === word) ?? word;
  return /^([A-Z]LON|[A-Z]{2}LN)$/.test(label) ? { name: "other", label } : equatorialFrameNamed(word);
}

/** A frame given by its name or as an object. */
export function toFrame(frame: Frame | FrameName, option = "frame"): Frame {
  const known = frameNamed(typeof frame === "string" ? frame : frameWord(frame));
  if (known) return known;
  throw new ParameterError(
    `${option} must be icrs, fk5, fk4, galactic, ecliptic, terrestrial, euler:A,B,C or a FITS longitude label, got ${shown(frame)}`,
  );
}

/** Whether it is only Euler angles, which turn the frame of whatever they are applied to. */
export function isBareTurn(frame: Frame | FrameName | undefined): frame is string {
  return typeof frame === "string" && /^\s*euler/i.test(frame);
}

/** The frame that is asked of data whose own is `stated`. Latitudes are geodetic unless it asks for authalic ones. */
export function frameFor(asked: Frame | FrameName | undefined, stated: Frame): Frame {
  const own = (stated.turn?.includes(AUTHALIC) && frameNamed(stated.turn.split(AUTHALIC)[0])) || stated;
  if (asked === undefined) return own;
  return toFrame(isBareTurn(asked) ? `${frameWord(own)}+${asked.trim()}` : asked);
}

export function frameWord({ name, equinox, label, turn }: Frame): string {
  if (turn) return turn;
  if (label === "RA") return "GAPPT";
  return label ?? (equinox === undefined ? String(name) : `${name}:${equinox}`);
}
