// Where an input is, before anything is known of what it holds.

import { ParameterError } from "../core/errors.ts";
import { shown } from "../core/text.ts";
import { hasScheme } from "./address.ts";
import type { Folder } from "./folder.ts";
import { type ByteSource, type BytesLike, type Scratch, toSource } from "./source.ts";

/** Bytes, a Blob, a ByteSource; or an http(s) address as text, a URL or a Response. */
export type Input = BytesLike | string | URL | Response | Place;

export interface ReachOptions {
  /** Stops the opening, and any later read of a remote input. */
  signal?: AbortSignal;
}

/** A file or a folder. */
export class Place {
  /** For messages, and as a hint of the format. Empty for bare bytes. */
  readonly name: string;
  readonly source: ByteSource | undefined;
  readonly folder: Folder | undefined;

  constructor(name: string, holder: ByteSource | Folder) {
    this.name = name;
    this.source = "read" in holder ? holder : undefined;
    this.folder = "read" in holder ? undefined : holder;
  }
}

/** In a page, an address may be relative. */
function urlOf(input: string | URL): URL {
  const base = (globalThis as { location?: { href: string } }).location?.href;
  if (input instanceof URL) return input;
  const isUrl = hasScheme(input) || /^(blob|data):/.test(input);
  if ((isUrl || base) && URL.canParse(input, base)) return new URL(input, base);
  // Its secrets cannot be told from the rest, so none of it is shown.
  if (isUrl) throw new ParameterError("the URL is not valid");
  throw new ParameterError(
    `expected bytes, a Blob, a ByteSource or a URL, got ${shown(input)}; to open a path, import from fits-hpx/node`,
  );
}

/** `scratch` is where a remote file's derived data is kept. */
export async function placeOf(
  input: Input,
  { signal }: ReachOptions = {},
  scratch?: Scratch,
): Promise<Place> {
  signal?.throwIfAborted();
  if (input instanceof Place) return input;
  const isResponse = typeof input === "object" && input !== null && "headers" in input && "status" in input;
  if (!isResponse && typeof input !== "string" && !(input instanceof URL))
    return new Place((input as File | undefined)?.name ?? "", toSource(input));
  const remote = isResponse ? input : urlOf(input);
  const { remoteHolder } = await import("./remote.ts");
  return new Place(...(await remoteHolder(remote, { signal, scratch })));
}
