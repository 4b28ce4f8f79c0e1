// A folder's files are shown only if they lie inside it.

import { realpathSync } from "node:fs";
import { join, sep } from "node:path";
import { DataError } from "../../core/errors.ts";
import { allOf } from "../../core/text.ts";
import { attempt } from "../file.ts";
import { type Opener, onDisk } from "./shelf.ts";

export function isInside(root: string, path: string): boolean {
  const real = attempt("open", path, () => realpathSync(path));
  return real.startsWith(root + sep);
}

export function linksOut(name: string, links: readonly string[]): string {
  const are = links.length > 1 ? "are links that lead" : "is a link that leads";
  return `${allOf(links, 3)} ${are} out of ${name}, and only what lies inside it is shown`;
}

/** A file may have become a link since the folder was listed. */
export function confined(root: string, path: string): Opener {
  return () => {
    const full = join(root, path);
    if (isInside(root, full)) return onDisk(full)();
    throw new DataError(linksOut("the folder", [path]), { code: "not-found", facts: { input: full } });
  };
}
