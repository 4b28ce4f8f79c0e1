// Writes the viewer with a sample map as a static site, and serves that folder to this machine. `--build` only writes.

import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";
import { context } from "esbuild";
import { saveViewer } from "fits-hpx/node";

const { values } = parseArgs({
  options: {
    build: { type: "boolean" },
    port: { type: "string", default: "8000" },
    out: { type: "string", default: "out/viewer" },
  },
});
const sample = fileURLToPath(new URL("../../fixtures/coast-distance.fits", import.meta.url));
await saveViewer(values.out, sample, { overwrite: true });
if (values.build) {
  console.log(`The viewer is in ${values.out}. Any static server can serve it.`);
} else {
  const server = await context({});
  const { port } = await server.serve({ host: "127.0.0.1", port: Number(values.port), servedir: values.out });
  console.log(`The viewer is at http://127.0.0.1:${port}/`);
}
