// Which form of region a text is, by its start.

/** Without comments, such as the #MOCORDER line of MOC 1.0. */
export function withoutComments(text: string): string {
  return text.replace(/^[ \t]*#.*/gm, "").trim();
}

/** Of any dimension. A table's first row may start with a date such as 3/10, but has more than cells in it. */
export function looksLikeMoc(start: string): boolean {
  const bare = withoutComments(start);
  const isAscii = /^[stf]?\d{1,2}\//.test(bare) && /^[\d\s,/stf-]*$/.test(bare) && !/\/\d+\//.test(bare);
  return isAscii || /^(\[\s*)?\{\s*"(\d{1,2}"\s*:\s*\[|[stf]"\s*:\s*\{)/.test(bare);
}

export function looksLikeGeoJson(start: string): boolean {
  const members = /"(type"\s*:\s*"(Feature|Geometry|Multi|Po|Line)|(coordinates|features|geometry)"\s*:)/;
  return /^\s*\{/.test(start) && members.test(start);
}

export function looksLikeDs9(start: string): boolean {
  return (
    /^#[ \t]*Region file format|(^|;)[ \t]*[+-]?(circle|ellipse|box|polygon|annulus)[ \t]*\(/im.test(start) ||
    /^[ \t]*(fk[45]|icrs|galactic|ecliptic|j2000|b1950)\s*[;\r\n]\s*[+-]?(circle|ellipse|box|polygon|annulus)\b/im.test(
      start,
    )
  );
}

export function looksLikeRegion(start: string): boolean {
  return looksLikeMoc(start) || looksLikeGeoJson(start) || looksLikeDs9(start);
}

export const SHAPE_WORDS: RegExp =
  /^\s*(not:)?(disc|disk|circle|cone|box|ellipse|strip|polygon):([^@]*)(?:@(.*))?$/is;

export function namesShape(text: unknown): text is `${string}:${string}` {
  return typeof text === "string" && SHAPE_WORDS.test(text);
}

export function isGeoJson(input: unknown): input is object {
  return (
    typeof input === "object" &&
    input !== null &&
    Object.getPrototypeOf(input) === Object.prototype &&
    "type" in input
  );
}
