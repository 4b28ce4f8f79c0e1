const DECIMAL = /^[+-]?(\d+(\.\d*)?|\.\d+)([ed][+-]?\d+)?$/i;
const PARTS =
  /^([+-]?) ?(\d+(?:\.\d*)?)(?: ?([hd°º:]|deg| ) ?)(?:(\d+(?:\.\d*)?)(?: ?[m′'’: ] ?(?:(\d+(?:\.\d*)?) ?(?:[s″"”]|'')?)?)?)?$/i;
const LONGEST_ANGLE = 100;

/** Typographic minus signs and decimal commas, as spreadsheets and word processors leave them. */
function tidied(text: string): string {
  const plain = text.trim().replace(/^[−–]/, "-").replace(/\s+/g, " ");
  if (/^[+-]?\d{1,3}(\.\d{3})+,\d+$/.test(plain)) return plain.replaceAll(".", "").replace(",", ".");
  if (/^[+-]?\d{1,3}(,\d{3})+\.\d+$/.test(plain)) return plain.replaceAll(",", "");
  return plain.replace(",", ".");
}

/** Undefined when the text is not a number. */
export function parseDecimal(text: string): number | undefined {
  if (DECIMAL.test(text) && !Number.isNaN(Number(text))) return Number(text);
  const plain = tidied(text);
  if (/^nan$/i.test(plain)) return NaN;
  return DECIMAL.test(plain) ? Number(plain.replace(/d/i, "e")) : undefined;
}

/**
 * Degrees from 187.5, 12:30:00, 12h30m, 187°30′ or 33.9 S. `hours` says how to read a sexagesimal angle that
 * does not name its unit. Undefined when the text is none of these.
 */
export function parseAngle(text: string, hours: boolean): number | undefined {
  const decimal = parseDecimal(text);
  if (decimal !== undefined || text.length > LONGEST_ANGLE) return decimal;
  const [, rest, compass] = /^([^+-].*?) ?([NSEW])$/.exec(tidied(text)) ?? [];
  if (compass && !/[hm]/i.test(rest)) {
    const size = parseAngle(rest, false);
    return size && ("SW".includes(compass) ? -size : size);
  }
  const [, sign, whole, mark, minutes, seconds] = PARTS.exec(tidied(text)) ?? [];
  if (!whole || Number(minutes) >= 60 || Number(seconds) > 60) return undefined;
  if ((minutes && whole.includes(".")) || (seconds && minutes.includes("."))) return undefined;
  const size = Number(whole) + Number(minutes ?? 0) / 60 + Number(seconds ?? 0) / 3600;
  const inHours = mark.toLowerCase() === "h" || (hours && (mark === ":" || mark === " "));
  return inHours && size > 24 ? undefined : (sign === "-" ? -size : size) * (inHours ? 15 : 1);
}

/** With enough decimals to come back within 1e-12°. */
export function formatSexagesimal(degrees: number, style: "hours" | "longitude" | "latitude"): string {
  if (Number.isNaN(degrees)) return "NaN";
  const size = Math.abs(style === "hours" ? degrees / 15 : degrees);
  const digits = style === "hours" ? 10 : 9;
  const ticks = Math.round(size * 3600 * 10 ** digits);
  const seconds = Math.floor(ticks / 10 ** digits);
  const parts = [Math.floor(seconds / 3600), Math.floor(seconds / 60) % 60, seconds % 60].map((part) =>
    String(part).padStart(2, "0"),
  );
  const fraction = `.${String(ticks % 10 ** digits).padStart(digits, "0")}`.replace(/\.?0*$/, "");
  return (degrees < 0 ? "-" : style === "latitude" ? "+" : "") + parts.join(":") + fraction;
}
