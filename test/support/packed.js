// The small files that fpack and astropy wrote, in fixtures/.
import { readFileSync } from "node:fs";
import { gunzipSync } from "node:zlib";

/** Each extension as a file of its own. */
export function extensionsOf(file) {
  const starts = [...file.toString("latin1").matchAll(/XTENSION=/g)].map(({ index }) => index);
  return starts.map((start, i) =>
    Buffer.concat([file.subarray(0, 2880), file.subarray(start, starts[i + 1])]),
  );
}

const [packed, plain] = ["fz", "fits"].map((ending) =>
  extensionsOf(gunzipSync(readFileSync(`fixtures/tiles/tiles.${ending}.gz`))),
);

/** `packed` is fpack's, and `plain` is funpack's expansion of it. */
export const TILED = JSON.parse(readFileSync("fixtures/tiles/index.json")).map((name, i) => ({
  name,
  packed: packed[i],
  plain: plain[i],
}));

export const asciiFixture = (name) => gunzipSync(readFileSync(`fixtures/ascii/${name}.fits.gz`));

/** Every pixel of every plane. */
export async function pixelsOf(image) {
  const count = image.shape.slice(2).reduce((total, length) => total * length, 1);
  const planes = [];
  for (let plane = 0; plane < count; plane++) planes.push([...(await image.values({ plane }))]);
  return planes.flat();
}
