// Frames as headers state them: Calabretta & Greisen 2002, section 3.1.
import { shown } from "../core/text.ts";
import type { Card } from "../fits/card.ts";
import { realCard } from "../fits/card-format.ts";
import { equatorialFrameNamed, type Frame, TURNED_LABEL, UNKNOWN_FRAME } from "../sphere/frame.ts";
import type { WcsCards } from "./cards.ts";

/** The latitude label that pairs with a longitude label, or undefined if it is not one. */
export function latitudeLabel(longitude: string): string | undefined {
  if (longitude === "RA") return "DEC";
  if (/^.LON$/.test(longitude)) return `${longitude[0]}LAT`;
  return /^..LN$/.test(longitude) ? `${longitude.slice(0, 2)}LT` : undefined;
}

export function isLatitudeLabel(label: string): boolean {
  return /^(DEC|.LAT|..LT)$/.test(label);
}

export function longitudeLabel({ name, label }: Frame): string {
  const labels: Record<string, string> = { galactic: "GLON", ecliptic: "ELON", unknown: "XLON" };
  return name === "other" ? (label ?? "XLON") : (labels[name] ?? "RA");
}

/** The two CTYPE values for a frame and a projection. */
export function axisTypes(frame: Frame, code: string): [string, string] {
  const lon = longitudeLabel(frame);
  return [`${lon.padEnd(4, "-")}-${code}`, `${latitudeLabel(lon)?.padEnd(4, "-")}-${code}`];
}

/** Some headers write the equinox as 'J2000' or 'B1950'. */
function readEquinox(cards: WcsCards): number | undefined {
  const [text, year] = /^[JB](\d{4}(?:\.\d*)?)$/i.exec(cards.string("EQUINOX") ?? "") ?? [];
  if (text) cards.warn(`EQUINOX${cards.alt} = '${text}' is read as ${Number(year)}`);
  return text ? Number(year) : cards.number("EQUINOX") || undefined;
}

export function readFrame(cards: WcsCards, label: string): Frame {
  if (label === "GLON") return { name: "galactic" };
  if (label === "XLON") return UNKNOWN_FRAME;
  const turn = label === TURNED_LABEL && cards.string("EULER");
  if (turn) return { name: "other", label, turn };
  if (label !== "RA" && label !== "ELON") return { name: "other", label };
  const equinox = readEquinox(cards);
  const usual = equinox === undefined ? "icrs" : equinox < 1984 ? "fk4" : "fk5";
  const given = cards.string("RADESYS");
  const frame = equatorialFrameNamed((given ?? usual).toUpperCase());
  if (label === "ELON") {
    const year = equinox ?? frame?.equinox ?? 2000;
    return year === 2000 ? { name: "ecliptic" } : { name: "ecliptic", equinox: year };
  }
  if (frame) return frame.equinox && equinox ? { ...frame, equinox } : frame;
  cards.warn(`RADESYS${cards.alt} = ${shown(given)} is unknown; read as ${usual.toUpperCase()}`);
  return equinox === undefined ? { name: "icrs" } : { name: usual, equinox };
}

export function frameCards(frame: Frame): Card[] {
  const { name, equinox, turn } = frame;
  if (turn) return [{ key: "EULER", value: turn }];
  const system =
    longitudeLabel(frame) === "RA"
      ? [{ key: "RADESYS", value: name === "other" ? "GAPPT" : name.toUpperCase() }]
      : [];
  return equinox === undefined ? system : [...system, realCard("EQUINOX", equinox)];
}
