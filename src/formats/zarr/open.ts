import { openDataset } from "../arrays/open.ts";
import type { Contents, Probe } from "../format.ts";
import { zarrDataset } from "./dataset.ts";

export async function open(probe: Probe): Promise<Contents | undefined> {
  const dataset = probe.folder && (await zarrDataset(probe.folder));
  return dataset && openDataset(dataset, probe);
}
