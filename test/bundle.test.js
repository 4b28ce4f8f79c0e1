import { readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { build } from "esbuild";
import { expect, test } from "vitest";

/** For the browser, where a Node built-in fails the build. */
async function bundled(contents) {
  const { outputFiles } = await build({
    stdin: { contents, resolveDir: process.cwd() },
    bundle: true,
    minify: true,
    format: "esm",
    write: false,
  });
  return gzipSync(outputFiles[0].contents).length;
}

test.each([
  ["Wcs", 30_000],
  ["healpix", 12_000],
])("%s alone is within %i bytes gzipped", async (name, most) => {
  expect(await bundled(`export { ${name} } from "fits-hpx";`)).toBeLessThanOrEqual(most);
});

const entries = Object.keys(JSON.parse(readFileSync("package.json")).exports).filter(
  (path) => !/node|json/.test(path),
);

test.each(entries)("the entry point %s bundles for the browser", async (path) => {
  expect(await bundled(`export * from "fits-hpx${path.slice(1)}";`)).toBeGreaterThan(1000);
});
