import type { Folder } from "../../bytes/folder.ts";
import { memoryScratch } from "../../bytes/source.ts";
import type { Dataset, Variable } from "../arrays/dataset.ts";
import { ChunkCache } from "../chunks/cache.ts";
import { findStore } from "./store.ts";
import { type Shared, zarrVariable } from "./variable.ts";

/** Undefined if the folder is not Zarr. Only metadata is read. */
export async function zarrDataset(named: Folder): Promise<Dataset | undefined> {
  const store = await findStore(named);
  if (!store) return undefined;
  const { folder, nodes } = store;
  const shared: Shared = { folder, cache: new ChunkCache(), warnings: [] };
  const groups = new Map(
    nodes
      .filter(({ isArray }) => !isArray)
      .map(({ path, attributes }) => [path, { path, attributes, variables: [] as Variable[] }]),
  );
  for (const node of nodes.filter(({ isArray }) => isArray))
    groups.get(node.path.split("/").slice(0, -1).join("/"))?.variables.push(zarrVariable(node, shared));
  return {
    format: `Zarr ${nodes[0].version}`,
    groups: [...groups.values()],
    scratch: folder.scratch ?? memoryScratch,
    warnings: shared.warnings,
    close: () => shared.cache.clear(),
  };
}
