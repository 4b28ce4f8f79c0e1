// Makes a folder the home of one HiPS. Any number of jobs may do so at once, and any may be killed.

import { existsSync, mkdirSync, readdirSync, renameSync, rmdirSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { ParameterError } from "../core/errors.ts";
import { formatProperties, type Properties, readProperties } from "../formats/hips/properties.ts";
import { attempt, fileError, uniqueName } from "./file.ts";
import { diskFolder } from "./folder.ts";

const ORDER_FOLDER = /^Norder\d+$/;
/** Starts the name of a folder of old tiles. */
const BIN = ".old-tiles-";

/** A file appears whole or not at all, so one that exists is finished. */
export function writeFile(path: string, contents: Uint8Array | string): void {
  const temporary = join(dirname(path), `.${uniqueName()}.part`);
  attempt("create", dirname(path), () => mkdirSync(dirname(path), { recursive: true }));
  try {
    writeFileSync(temporary, contents, { flag: "wx" });
    renameSync(temporary, path);
  } catch (error) {
    rmSync(temporary, { force: true });
    throw fileError(error, "write", path);
  }
}

export function namesIn(folder: string): string[] {
  return existsSync(folder) ? attempt("write", folder, () => readdirSync(folder)) : [];
}

async function isBegun(folder: string, { hpx_fingerprint }: Properties): Promise<boolean> {
  return (await readProperties(diskFolder(folder)))?.hpx_fingerprint === hpx_fingerprint;
}

/** Another job may have moved the tiles, or removed the bin. */
function moveTo(bin: string, folder: string, name: string): void {
  try {
    renameSync(join(folder, name), join(bin, name));
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== "ENOENT") throw fileError(error, "write", folder);
  }
}

/**
 * A slow job must not take a quick one's new tiles for old. So it makes its bin before its last look at
 * `properties`, and no job writes a tile until it has seen the new `properties` and then removed every bin.
 */
async function binOldTiles(folder: string, properties: Properties, orders: readonly string[]): Promise<void> {
  const bin = join(folder, BIN + uniqueName());
  attempt("write", folder, () => mkdirSync(bin));
  if (!(await isBegun(folder, properties))) for (const name of orders) moveTo(bin, folder, name);
}

async function begin(folder: string, properties: Properties, overwrite: boolean): Promise<void> {
  const present = namesIn(folder).filter((name) => !name.startsWith("."));
  if (await isBegun(folder, properties)) return;
  if (present.length > 0 && !overwrite)
    throw new ParameterError(
      (terms) =>
        `${folder} holds other files or another HiPS; use ${terms.option("overwrite", true)} to replace its tiles`,
      { code: "output-exists", facts: { path: folder } },
    );
  const orders = present.filter((name) => ORDER_FOLDER.test(name));
  if (orders.length > 0) await binOldTiles(folder, properties, orders);
  writeFile(join(folder, "properties"), formatProperties(properties));
}

/** Afterwards the folder has these properties, and no tile of any other HiPS. */
export async function takeFolder(folder: string, properties: Properties, overwrite: boolean): Promise<void> {
  await begin(folder, properties, overwrite);
  for (const bin of namesIn(folder).filter((name) => name.startsWith(BIN)))
    attempt("write", folder, () =>
      rmSync(join(folder, bin), { recursive: true, force: true, maxRetries: 5 }),
    );
}

/** Takes back a HiPS that was begun in a new or empty folder. */
export function discardHips(folder: string, keepsFolder: boolean): void {
  for (const name of namesIn(folder))
    if (ORDER_FOLDER.test(name) || name === "properties" || name === "Moc.fits")
      rmSync(join(folder, name), { recursive: true });
  if (!keepsFolder && existsSync(folder) && namesIn(folder).length === 0) rmdirSync(folder);
}
