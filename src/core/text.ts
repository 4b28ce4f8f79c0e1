/** Replaces control and direction-changing characters, so that text from a file cannot drive a terminal. */
export function printable(text: string): string {
  return text.replace(/[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069]/g, "?");
}

/** A value as an error message shows it. */
export function shown(value: unknown): string {
  if (typeof value !== "string") return String(value);
  return `'${value.length > 60 ? `${value.slice(0, 60)}...` : value}'`;
}

/** "a, b or c", shortened when the list is long. */
export function oneOf(names: readonly string[], most = 40): string {
  if (names.length > most) return `${names.slice(0, most).join(", ")} and ${names.length - most} more`;
  return names.length > 1 ? `${names.slice(0, -1).join(", ")} or ${names.at(-1)}` : names.join("");
}

/** "a, b and c", shortened when the list is long. */
export function allOf(names: readonly string[], most = 40): string {
  if (names.length > most || names.length < 2) return oneOf(names, most);
  return `${names.slice(0, -1).join(", ")} and ${names.at(-1)}`;
}

/** A size in binary units, such as "3.0 GiB". */
export function byteSize(bytes: number): string {
  const units = ["bytes", "KiB", "MiB", "GiB", "TiB", "PiB"];
  const power = Math.min(Math.max(0, Math.floor(Math.log2(bytes) / 10)), units.length - 1);
  return `${power === 0 ? bytes : (bytes / 1024 ** power).toFixed(1)} ${units[power]}`;
}

/** UTF-16 where a byte-order mark or the zeros of ASCII characters show it; otherwise UTF-8. */
export function textEncodingOf(bytes: Uint8Array): string {
  if ((bytes[0] === 0xff && bytes[1] === 0xfe) || (bytes[0] > 0 && bytes[1] === 0 && bytes[3] === 0))
    return "utf-16le";
  if ((bytes[0] === 0xfe && bytes[1] === 0xff) || (bytes[0] === 0 && bytes[1] > 0 && bytes[2] === 0))
    return "utf-16be";
  return "utf-8";
}

export function decodeText(bytes: Uint8Array): string {
  return new TextDecoder(textEncodingOf(bytes)).decode(bytes);
}
