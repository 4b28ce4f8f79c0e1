// One step of a long Zarr store, as a figure.
import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { PYTHON } from "../support/python.js";
import { command, FOLDER, report } from "./measure.js";

// The chunks of the other 99 steps are damaged, so that reading any of them is an error.
const STORE = `import numpy as np, xarray as xr, zarr
size, chunk = 12 * 4**10, 4**9
grid = dict(grid_mapping_name="healpix", healpix_nside=1024, healpix_order="nest")
time = np.datetime64("2020-01-01", "ns") + np.arange(100) * np.timedelta64(1, "D")
xr.Dataset({"crs": ((), 0, grid)}, {"time": time}).to_zarr("steps.zarr")
tas = zarr.open_group("steps.zarr").create("tas", shape=(100, size), chunks=(1, chunk), dtype="f4", fill_value=np.nan)
tas.attrs.update(_ARRAY_DIMENSIONS=["time", "cell"], units="K", grid_mapping="crs")
tas[49] = 280 + np.random.default_rng(1).normal(size=size)
for step in set(range(100)) - {49}:
    for part in range(size // chunk):
        open(f"steps.zarr/tas/{step}.{part}", "w").write("damaged")
zarr.consolidate_metadata("steps.zarr")`;

const FIGURE = `import matplotlib
matplotlib.use("Agg")
import healpy as hp, matplotlib.pyplot as plt, xarray as xr
step = xr.open_zarr("steps.zarr", chunks=None).tas.isel(time=49)
hp.mollview(step.values, nest=True, flip="geo")
plt.savefig("theirs.png")`;

execFileSync(PYTHON, ["-c", STORE], { cwd: FOLDER });
writeFileSync(join(FOLDER, "script.py"), FIGURE);
const theirs = command(`${PYTHON} script.py`, "theirs.png", 3);
for (const [name, flags] of [
  ["the default figure", ""],
  ["a Mollweide PNG", " --projection MOL"],
]) {
  const ours = command(`hpx image steps.zarr out.png --select time=50${flags}`, "out.png");
  report(`One step of 100 at level 10, to ${name}`, ours, "xarray and healpy", theirs);
}
