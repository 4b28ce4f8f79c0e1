// The viewer as the index page of a HiPS. Any number of jobs may write it at once.

import { existsSync } from "node:fs";
import { basename, join, resolve } from "node:path";
import { readBytes } from "../../bytes/source.ts";
import { ParameterError } from "../../core/errors.ts";
import { writeFile } from "../hips-folder.ts";
import { LIST, PAGE, pageShelf } from "./page.ts";
import type { OpenFile } from "./shelf.ts";

/** Another job writes the list before the page, so the page is looked for first. */
export function checkNoOtherPage(folder: string): void {
  const path = join(folder, PAGE);
  if (existsSync(path) && !existsSync(join(folder, LIST)))
    throw new ParameterError(
      (terms) => `${path} is not the viewer; use ${terms.option("overwrite", true)} to replace it`,
      { code: "output-exists", facts: { path } },
    );
}

export async function writeViewerBeside(folder: string): Promise<void> {
  const page = pageShelf([{ name: basename(resolve(folder)), url: "./" }]);
  for (const path of page.paths) {
    const { source } = (await page.open(path)) as OpenFile;
    const bytes = await readBytes(source, 0, source.size);
    source.close?.();
    writeFile(join(folder, path), bytes);
  }
}
