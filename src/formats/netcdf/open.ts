import type { ByteSource } from "../../bytes/source.ts";
import { openDataset } from "../arrays/open.ts";
import type { Contents, Probe } from "../format.ts";
import { classicDataset } from "./classic.ts";
import { netcdf4Dataset } from "./netcdf4.ts";
import { isClassicNetcdf } from "./signature.ts";

export async function open(probe: Probe): Promise<Contents> {
  const source = probe.source as ByteSource;
  const dataset = await (isClassicNetcdf(probe.start) ? classicDataset : netcdf4Dataset)(source);
  const close = (): void => {
    dataset.close?.();
    source.close?.();
  };
  try {
    return await openDataset({ ...dataset, close }, probe);
  } catch (error) {
    dataset.close?.();
    throw error;
  }
}
