// Zarr and NetCDF as containers: what xarray writes gives xarray's values, from a disk, a server and a page.
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, statSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { openMap } from "fits-hpx/node";
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { launchBrowser } from "../support/browser.js";
import { serve } from "../support/server.js";
import { startView } from "../support/view.js";
import { openViewer } from "../support/viewer-page.js";
import { usePeers } from "./peer.js";

const peers = { debian: usePeers(), conda: usePeers({ python: "conda" }) };
const root = mkdtempSync(join(tmpdir(), "hpx-test-"));
const LAST = { select: { time: "2020-01-03" } };
const written = {};
let server;

function fileAt(path) {
  const full = path.startsWith("dist/") ? path : join(root, path);
  return statSync(full, { throwIfNoEntry: false })?.isFile() ? readFileSync(full) : undefined;
}

async function valuesOf(input, options = LAST) {
  const map = await openMap(input, options);
  try {
    return Array.from(await map.values(), Number);
  } finally {
    map.close();
  }
}

beforeAll(async () => {
  const write = async ([name, peer]) => {
    const folder = join(root, name);
    mkdirSync(folder);
    const engines = name === "conda" ? ["netcdf4", "h5netcdf"] : ["netcdf4"];
    written[name] = {
      ...(await peer("stores.write_zarr", folder)),
      ...(await peer("stores.write_netcdf", folder, engines)),
    };
  };
  await Promise.all(Object.entries(peers).map(write));
  server = await serve(fileAt, (answer, { url }) => {
    if (url === "/")
      return { status: 200, headers: { "content-type": "text/html" }, body: Buffer.from("<p>") };
    if (url.endsWith(".js")) answer.headers["content-type"] = "text/javascript";
  });
}, 180_000);

afterAll(() => {
  server?.close();
  rmSync(root, { recursive: true });
});

describe.each(Object.keys(peers))("written with %s's xarray", (python) => {
  test.each([
    ["a path", (name) => join(root, python, name)],
    ["a URL", (name) => server.url(`${python}/${name}${name === "unconsolidated" ? "/tas" : ""}`)],
  ])("every store and file gives its values from %s", async (_, inputOf) => {
    expect(Object.keys(written[python]).length).toBeGreaterThan(35);
    for (const [name, expected] of Object.entries(written[python]))
      expect.soft(await valuesOf(inputOf(name)).catch((error) => error.message), name).toEqual(expected);
  });

  test("NetCDF opens from a Blob", async () => {
    for (const name of ["netcdf4-checked.nc", "NETCDF3_CLASSIC-1.nc"])
      expect(await valuesOf(new Blob([fileAt(`${python}/${name}`)]))).toEqual(written[python][name]);
  });

  test("a group or an array of a store may be named", async () => {
    for (const inner of ["zoom", "zoom/4/", "zoom/4/tas"]) {
      const path = `${python}/grouped.zarr/${inner}`;
      for (const input of [join(root, path), server.url(path)])
        expect(await valuesOf(input), String(input)).toEqual(written[python]["grouped.zarr"]);
    }
  });

  test("an axis may be of text", async () => {
    const expected = await peers[python]("stores.write_named_axis", join(root, python));
    for (const name of ["named-object.zarr", "named-fixed.zarr", "named-4.nc", "named-3.nc"])
      expect(await valuesOf(join(root, python, name), { select: { time: "late" } }), name).toEqual(expected);
  });
});

test("only the step that is wanted is fetched", async () => {
  const total = await peers.conda("stores.write_large", root);
  const stepBytes = 4 * 12 * 256 ** 2;
  for (const name of readdirSync(root).filter((each) => each.startsWith("large"))) {
    server.log.length = 0;
    const values = await valuesOf(server.url(name));
    expect(
      values.reduce((sum, value) => sum + (value || 0), 0),
      name,
    ).toBe(total);
    expect(server.bytesSent(), name).toBeLessThan(1.15 * stepBytes);
    expect(server.log.length, name).toBeLessThan(24);
    if (name !== "large.zarr") continue;
    const chunks = server.log.map(({ path }) => path).filter((path) => path.includes("tas/c/"));
    expect(chunks.sort()).toEqual(Array.from({ length: 12 }, (_, i) => `${name}/tas/c/2/${i}`).sort());
  }
});

test("an unknown filter of HDF5 is named", async () => {
  await peers.conda("stores.write_lzf", join(root, "lzf.nc"));
  await expect(valuesOf(join(root, "lzf.nc"))).rejects.toMatchObject({
    code: "unknown-format",
    facts: { codec: "lzf" },
  });
});

test("a NetCDF file that is cut short is refused", async () => {
  const [hdf5, classic] = ["netcdf4-checked.nc", "NETCDF3_CLASSIC-1.nc"].map((name) =>
    fileAt(`conda/${name}`),
  );
  for (const bytes of [hdf5.subarray(0, 9000), classic.subarray(0, 90), classic.subarray(0, -900)])
    await expect(valuesOf(bytes)).rejects.toMatchObject({ code: "truncated" });
});

test("a damaged chunk of NetCDF-4 never gives values, whatever has failed before", async () => {
  const good = fileAt("conda/netcdf4-checked.nc");
  const spoiled = (at) => new Blob([Buffer.from(good).fill(7, at, at + 100)]);
  await expect(valuesOf(spoiled(good.indexOf("GCOL")))).rejects.toMatchObject({ code: "truncated" });
  await expect(valuesOf(spoiled(good.indexOf("TREE")))).rejects.toMatchObject({ code: "truncated" });
  // The last chunks hold the last step.
  await expect(valuesOf(spoiled(good.length - 1000))).rejects.toMatchObject({ code: "truncated" });
  expect(await valuesOf(good)).toEqual(written.conda["netcdf4-checked.nc"]);
});

describe("in Chromium", () => {
  const SAMPLES = [
    "debian/blosc-zstd-1.zarr",
    "debian/lz4.zarr",
    "conda/shards.zarr",
    "conda/netcdf4-checked.nc",
  ];
  let browser;
  beforeAll(async () => {
    browser = await launchBrowser();
  });
  afterAll(() => browser.close());

  test("browser.js gives the same values", async () => {
    const page = await browser.newPage();
    await page.goto(server.origin);
    for (const path of SAMPLES) {
      const [python, name] = path.split("/");
      const values = await page.evaluate(`import("/dist/browser.js")
        .then(({ openMap }) => openMap("/${path}", ${JSON.stringify(LAST)}))
        .then(async (map) => [...(await map.values())])`);
      expect(values, path).toEqual(written[python][name]);
    }
  });

  test.each([...SAMPLES, "debian/unconsolidated", "http:conda/shards.zarr"])(
    "hpx view shows %s",
    async (path) => {
      const input = path.startsWith("http:") ? server.url(path.slice(5)).href : join(root, path);
      const view = await startView([input, "--port", "0", "--no-open", "--select", "time=2020-01-03"]);
      onTestFinished(() => view.stop());
      const viewer = await openViewer(browser, view.url);
      const [, , cell, value] = await viewer.readAt(400, 300);
      const [python, name] = path.replace("http:", "").split("/");
      expect(value).toBe(written[python][name][cell]);
    },
  );
});
