// The viewer with its inputs: the same files whether they are served or written.

import { statSync } from "node:fs";
import { basename, resolve } from "node:path";
import { isAddress, unescapedName } from "../../bytes/address.ts";
import { HIPS_MARK, namesItsFolder } from "../../bytes/folder.ts";
import { type Input, Place, placeOf } from "../../bytes/place.ts";
import type { ByteSource } from "../../bytes/source.ts";
import type { ColumnOptions } from "../../convert/choices.ts";
import { distinct, type Notice, notice } from "../../core/notice.ts";
import { OPEN_KEYS, type OpenMapOptions, readingOptions } from "../../formats/format.ts";
import { findStore } from "../../formats/zarr/store.ts";
import { namesShape } from "../../region/text/recognize.ts";
import { shapeOfWords } from "../../region/text/words.ts";
import { pathOf, reached } from "../input.ts";
import { checkInput, checkOverlay } from "./check.ts";
import { hipsOnDisk, hipsOnServer } from "./hips-shelf.ts";
import { type Entry, pageShelf } from "./page.ts";
import { relayed } from "./relay.ts";
import { held, joinedShelf, type Opener, onDisk, type Shelf, shelfOf } from "./shelf.ts";
import { zarrOnDisk, zarrOnServer } from "./zarr-shelf.ts";

export interface ViewerOptions extends OpenMapOptions, Pick<ColumnOptions, "column"> {
  /** Catalogues, regions, MOCs, GeoJSON or shapes in words, to draw over the inputs. */
  overlays?: readonly Input[];
}

export const VIEWER_KEYS: readonly string[] = [...OPEN_KEYS, "column", "overlays"];

/** The folder of the site that holds the inputs, each in a numbered folder of its own. */
export const INPUTS = "inputs";

export interface Site extends Shelf {
  readonly warnings: readonly Notice[];
  close(): void;
}

function openerOf(input: Input, source: ByteSource, signal: AbortSignal | undefined): Opener {
  if (typeof input !== "string" && !(input instanceof URL)) return held(source);
  if (isAddress(input)) return relayed(source, new URL(input), signal);
  const path = pathOf(input);
  return path !== undefined && statSync(path).isFile() ? onDisk(resolve(path)) : held(source);
}

/** Without the folders that lead to it, which a published site must not tell. */
function shortName({ name }: Place): string {
  if (!isAddress(name)) return name ? basename(resolve(name)) : "data";
  return unescapedName(basename(name));
}

/** Any server and any disk can take it. The ending stays, as a hint of the format. */
function fileName(name: string): string {
  const plain = name.slice(-100).replace(/[^\w.-]|^[._]/g, "-");
  return namesItsFolder(plain) ? "-" : plain;
}

function staysRemote(name: string, format: string): Notice {
  return notice(
    "left-out",
    `${name} is a ${format} on a server, so it is not copied; the site reads it from there, if that server allows other origins (CORS)`,
    { input: name },
  );
}

/** Its words stand in the place of an address. */
function shapeEntry(words: string): Entry {
  shapeOfWords(words, undefined);
  return { name: words, url: words };
}

/** Gathers the inputs of a site, one at a time. */
class Stock {
  readonly shelves: [prefix: string, shelf: Shelf][] = [];
  readonly warnings: Notice[] = [];
  private readonly sources: ByteSource[] = [];
  private readonly relays: boolean;

  constructor(relays: boolean) {
    this.relays = relays;
  }

  /** `check` may close the place that it is given, and gives the options of the entry. */
  async add(
    input: Input,
    { signal }: ViewerOptions,
    check: (place: Place) => Promise<object | undefined>,
  ): Promise<Entry> {
    const place = await placeOf(await reached(input, { signal }), { signal });
    const { source, folder } = place;
    const name = shortName(place);
    if (source) {
      if (source !== input) this.sources.push(source);
      const open = openerOf(input, source, signal);
      const options = await check(new Place(place.name, open().source));
      const file = fileName(name);
      return { name, url: this.shelve(shelfOf(new Map([[file, open]]))) + file, options };
    }
    const options = await check(place);
    const store = folder && folder.mark !== HIPS_MARK ? await findStore(folder) : undefined;
    if (store && folder && (folder.list || this.relays)) {
      const shelf = folder.list ? zarrOnDisk(store, folder, place.name, !this.relays) : zarrOnServer(store);
      return { name, url: this.shelve(shelf) + shelf.entry, options };
    }
    if (folder?.list) return { name, url: this.shelve(await hipsOnDisk(place.name, this.warnings)), options };
    if (folder && this.relays) return { name, url: this.shelve(hipsOnServer(folder)), options };
    this.warnings.push(staysRemote(place.name, store ? "Zarr store" : "HiPS"));
    return { name, url: place.name.replace(/\/?$/, "/"), options };
  }

  close(): void {
    for (const source of this.sources) source.close?.();
  }

  private shelve(shelf: Shelf): string {
    const prefix = `${INPUTS}/${this.shelves.length + 1}/`;
    this.shelves.push([prefix, shelf]);
    return prefix;
  }
}

/** A site that `relays` fetches a remote folder's files for the page. */
export async function openSite(
  inputs: Input | readonly Input[],
  options: ViewerOptions,
  relays: boolean,
): Promise<Site> {
  const { signal } = options;
  const reading = readingOptions(options);
  const stock = new Stock(relays);
  const asInput = async (place: Place): Promise<object> => {
    const { column, warnings } = await checkInput(place, { ...reading, signal }, options.column);
    stock.warnings.push(...warnings);
    return { ...reading, column };
  };
  try {
    const [shown, overlays]: Entry[][] = [[], []];
    for (const input of [inputs].flat()) shown.push(await stock.add(input, options, asInput));
    for (const input of [options.overlays ?? []].flat()) {
      if (namesShape(input)) overlays.push(shapeEntry(input));
      else overlays.push(await stock.add(input, options, (place) => checkOverlay(place, signal)));
    }
    return {
      ...joinedShelf([...stock.shelves, ["", pageShelf(shown, overlays)]]),
      warnings: distinct(stock.warnings),
      close: () => stock.close(),
    };
  } catch (error) {
    stock.close();
    throw error;
  }
}
