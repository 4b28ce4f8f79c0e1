// The body of an answer to several ranges (RFC 9110 §14.6).

export interface Part {
  /** In the file. */
  readonly start: number;
  readonly bytes: Uint8Array;
}

const CONTENT_RANGE = /content-range: *bytes (\d+)-(\d+)\/(\d+)\r\n(?:.+\r\n)*\r\n/i;
/** A boundary and a part's header fit in this many bytes. */
const LONGEST_HEAD = 400;

/** The parts, up to the first that is cut short or is not from a file of this size. */
export function partsOf(body: Uint8Array, size: number): Part[] {
  // One character a byte, so that places in the text are places in the body.
  const decoder = new TextDecoder("latin1");
  const parts: Part[] = [];
  for (let at = 0; ; ) {
    const head = CONTENT_RANGE.exec(decoder.decode(body.subarray(at, at + LONGEST_HEAD)));
    if (!head) return parts;
    const [first, last, total] = head.slice(1).map(Number);
    const from = at + head.index + head[0].length;
    at = from + last + 1 - first;
    if (total !== size || last < first || at > body.length) return parts;
    parts.push({ start: first, bytes: body.subarray(from, at) });
  }
}
