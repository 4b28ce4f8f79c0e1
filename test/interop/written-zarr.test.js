import { execFileSync } from "node:child_process";
import { chmodSync } from "node:fs";
import { delimiter, resolve } from "node:path";
import { createMap, healpix, save, serveViewer } from "fits-hpx/node";
import { describe, expect, onTestFinished, test } from "vitest";
import { launchBrowser } from "../support/browser.js";
import { COMMAND, workspace } from "../support/command.js";
import { indices, mapFile } from "../support/fits.js";
import { openViewer } from "../support/viewer-page.js";
import { usePeers } from "./peer.js";

const COADS = "/usr/share/ferret-vis/data/coads_climatology.cdf";

describe.each(["debian", "conda"])("xarray from %s", (python) => {
  const peer = usePeers({ python });

  test("reads a partial map of several chunks, with its cells, blanks and units", async () => {
    const { path } = workspace();
    const cells = indices(300_000, Float64Array).map((i) => 3 * i + 2 ** 33);
    const values = indices(cells.length).map((i) => (i % 1000 === 7 ? NaN : i));
    const grid = healpix({ nside: 2 ** 16, ordering: "nested", ellipsoid: "WGS84" });
    await save(
      path("a.zarr"),
      createMap({ grid, cells, values, name: "pr", unit: "µm", frame: "terrestrial" }),
    );
    const read = await peer("written_zarr.read", path("a.zarr"));
    expect(Float64Array.from(read.values.cell)).toHaveBytes(cells);
    expect(read.values.pr.findIndex((value, i) => !Object.is(value, values[i]))).toBe(-1);
    expect(read.attributes).toMatchObject({
      pr: { units: "µm" },
      cell: { standard_name: "healpix_index", level: 16 },
      crs: { grid_mapping_name: "healpix", refinement_level: 16, semi_major_axis: 6378137 },
    });
  });

  test.each([
    ["int16", { TSCAL1: 0.5, TZERO1: 10, TNULL1: -3 }, [NaN, 9, 9.5, 10, 10.5]],
    ["uint16", { TZERO1: 32768, TNULL1: -2 }, [32765, NaN, 32767, 32768, 32769]],
    ["int16", {}, [-3, -2, -1, 0, 1]],
  ])("unpacks %s with %j", async (type, cards, wanted) => {
    const stored = Int16Array.from({ length: 12 }, (_, i) => i - 3);
    const { hpx, path } = workspace({ "map.fits": mapFile(stored, cards) });
    hpx("map map.fits a.zarr");
    const { values, types } = await peer("written_zarr.read", path("a.zarr"));
    const [name] = Object.keys(values).filter((each) => each !== "cell");
    expect([types[name], values[name].slice(0, 5)]).toEqual([type, wanted]);
  });

  test("joins the months of the batch example, which have the means of the original", async () => {
    const { path, folder } = workspace({ hpx: `#!/bin/sh\nexec "${process.execPath}" "${COMMAND}" "$@"\n` });
    chmodSync(path("hpx"), 0o755);
    const env = { ...process.env, PATH: folder + delimiter + process.env.PATH };
    execFileSync("xargs", ["-P2", "-n1", resolve("examples/months.sh")], {
      cwd: folder,
      env,
      input: "1 7",
      stdio: "pipe",
    });
    const grid = healpix({ nside: 32, ordering: "nested", ellipsoid: "WGS84" });
    const pacific = [...indices(grid.size)].filter((cell) => {
      const [lon, lat] = grid.center(cell);
      return lon > 190 && lon < 250 && lat > -20 && lat < 16;
    });
    const [sizes, times, means] = await peer(
      "written_zarr.joined",
      path("out/*.zarr"),
      "SST",
      "TIME",
      pacific,
    );
    const [ownTimes, ownMeans] = await peer("written_zarr.coads_means", COADS, [0, 6]);
    expect([sizes, times]).toEqual([{ TIME: 2, cell: 12 * 32 ** 2 }, ownTimes]);
    expect(means).toBeNear(ownMeans, 0.05);
  });
});

describe("the viewer", () => {
  const peer = usePeers();

  test("has a slider for time and for level, which the read-out and the address follow", async () => {
    const { path } = workspace();
    await peer("written_zarr.write_steps", path("steps.zarr"));
    const [server, browser] = await Promise.all([
      serveViewer([path("steps.zarr")], { port: 0 }),
      launchBrowser(),
    ]);
    onTestFinished(() => Promise.all([browser.close(), server.close()]));
    const { page, readAt } = await openViewer(browser, server.url);
    const step = async (axis) => {
      await page.locator(`[data-axis=${axis}]`).press("ArrowRight");
      await page.waitForFunction((name) => decodeURIComponent(location.hash).includes(`${name}=#2`), axis);
      await page.locator("#sky[data-state=ready]").waitFor();
    };
    const offset = async () => {
      const [, , cell, value] = await readAt(420, 290);
      return value - cell / 1000;
    };
    expect(await offset()).toBeNear(0, 1e-9);
    await step("time");
    expect(await offset()).toBeNear(100, 1e-9);
    await step("level");
    expect(await offset()).toBeNear(101, 1e-9);
    expect(await page.locator("#sliders output").allTextContents()).toEqual(["2020-01-02", "50000 Pa"]);
  });
});
