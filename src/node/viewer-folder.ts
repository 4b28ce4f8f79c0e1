import { fileURLToPath } from "node:url";

/** Not written in the call, where a bundler would take the folder for a file to carry along. */
const FROM_HERE = "../viewer/";

/** Where the build left the viewer's static files. */
export function viewerFolder(): string {
  return fileURLToPath(new URL(FROM_HERE, import.meta.url));
}
