// What the user has chosen, and how the address holds it. Each setting is the text of the control of its name.
import type { View } from "./view.ts";

export const DEFAULTS = {
  hdu: "",
  assumeOrdering: "",
  assumeFrame: "",
  assumeNside: "",
  assumeEllipsoid: "",
  /** Such as "time=#3,level=500hPa". */
  select: "",
  distortion: "1",
  column: "",
  form: "",
  frame: "",
  H: "",
  K: "",
  colormap: "viridis",
  stretch: "",
  limits: "auto",
  follow: "0",
  min: "",
  max: "",
  graticule: "1",
  cells: "1",
  /** Empty: on for the Earth. */
  coasts: "",
  sticks: "0",
  equator: "",
  contour: "0",
  levels: "",
  credible: "0",
  percents: "",
};

export type Setting = keyof typeof DEFAULTS;
export type Settings = Readonly<Record<Setting, string>>;

export const SETTINGS = Object.keys(DEFAULTS) as readonly Setting[];
/** A change of these opens the input again. They belong to one input. */
export const OPENING: readonly Setting[] = [
  "hdu",
  "assumeOrdering",
  "assumeFrame",
  "assumeNside",
  "assumeEllipsoid",
  "select",
  "distortion",
];
/** A change of these makes a new scene. Any other only draws it again. */
export const STAGING: readonly Setting[] = ["column", "form", "frame", "H", "K"];

/** Empty text is no number, and no fault either. */
export function numberOf(text: string): number | undefined {
  return text.trim() === "" ? undefined : Number(text);
}

export interface Address {
  /** The name of a listed input, or else a URL. */
  readonly input?: string;
  readonly settings: Settings;
  readonly view?: View;
}

/** With the digits that place the middle to a small part of a pixel. */
function viewParts({ x, y, roll, span }: View): [string, string][] {
  const digits = Math.min(14, Math.max(0, Math.ceil(5 - Math.log10(span))));
  const parts: [string, string][] = [
    ["at", [x, y].map((value) => Number(value.toFixed(digits))).join(",")],
    ["fov", String(Number(span.toPrecision(6)))],
  ];
  const turn = Number(roll.toFixed(3));
  return turn === 0 ? parts : [...parts, ["roll", String(turn)]];
}

/** Only what differs from the defaults is written. */
export function hashOf({ input, settings, view }: Address): string {
  const parts = new URLSearchParams(input ? { input } : {});
  for (const name of SETTINGS) if (settings[name] !== DEFAULTS[name]) parts.set(name, settings[name]);
  for (const [name, text] of view ? viewParts(view) : []) parts.set(name, text);
  return String(parts).replace(/%2C|%2F|%3A/g, decodeURIComponent);
}

function viewIn(parts: URLSearchParams): View | undefined {
  const [x, y] = (parts.get("at") ?? "").split(",").map(numberOf);
  const [span, roll] = [Number(parts.get("fov")), Number(parts.get("roll"))];
  if (x === undefined || y === undefined || !Number.isFinite(x + y + span + roll) || span <= 0)
    return undefined;
  return { x, y, roll, span };
}

export function addressOf(hash: string): Address {
  const parts = new URLSearchParams(hash.replace(/^#/, ""));
  const settings = { ...DEFAULTS };
  for (const name of SETTINGS) settings[name] = parts.get(name) ?? settings[name];
  return { input: parts.get("input") ?? undefined, settings, view: viewIn(parts) };
}
