import { homedir } from "node:os";
import { join } from "node:path";

/** Debian's own interpreter, which owns the peers' modules and may not be first on PATH. */
export const PYTHON = process.env.HPX_PYTHON ?? "/usr/bin/python3";

const CACHE = process.env.XDG_CACHE_HOME || join(homedir(), ".cache");

/** The one that .ci/install-peers makes: xarray with Zarr 3, netCDF4 and h5netcdf, but no astronomy. */
export const CONDA_PYTHON = join(process.env.HPX_CONDA || join(CACHE, "fits-hpx/conda"), "bin/python");
