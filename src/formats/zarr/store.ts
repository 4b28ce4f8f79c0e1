// What a path or a URL names: a whole store, one of its groups, or one array with what describes it.
import type { Folder } from "../../bytes/folder.ts";
import { DataError } from "../../core/errors.ts";
import { objectOf } from "./json.ts";
import { statedDimensions } from "./metadata.ts";
import {
  consolidatedV2,
  consolidatedV3,
  isInnerPath,
  joinPath,
  listedNodes,
  type Node,
  nodeAt,
} from "./nodes.ts";

export interface Store {
  /** The nodes' paths start here. */
  readonly folder: Folder;
  /** The root first. It is a group. */
  readonly nodes: readonly Node[];
}

/** How far above a group its store's consolidated metadata is looked for. */
const MOST_CLIMBS = 4;
/** Conventions fall back on these names. */
const USUAL_NAMES = ["crs", "cell_ids"];

/** The names of the arrays that may say where and when an array's values are. */
function describers(array: Node, group: Node): string[] {
  const { grid_mapping, coordinates, dggs = group.attributes.dggs } = array.attributes;
  const listed = [grid_mapping, coordinates].flatMap((text) =>
    typeof text === "string" ? text.split(/[\s:]+/) : [],
  );
  const names = [...statedDimensions(array), ...listed, objectOf(dggs).coordinate, ...USUAL_NAMES];
  return [...new Set(names)].filter(
    (name): name is string => typeof name === "string" && name !== array.path && isInnerPath(name),
  );
}

async function withDescribers(folder: Folder, array: Node): Promise<Store> {
  const { version } = array;
  const bare: Node = {
    path: "",
    version,
    isArray: false,
    document: { zarr_format: version, node_type: "group" },
    attributes: {},
  };
  const group = (await nodeAt(folder, "", version)) ?? bare;
  const found = await Promise.all(describers(array, group).map((name) => nodeAt(folder, name, version)));
  return { folder, nodes: [group, array, ...found.filter((node): node is Node => node?.isArray === true)] };
}

/** A group on a server is listed only by the metadata of a group above it. */
async function listedAbove(folder: Folder, version: 2 | 3): Promise<Node[] | undefined> {
  let [here, path] = [folder, ""];
  for (let climbs = 0; climbs < MOST_CLIMBS; climbs++) {
    const parent = here.parent?.();
    const group = parent && (await nodeAt(parent.folder, "", version));
    if (!parent || !group) return undefined;
    [here, path] = [parent.folder, joinPath(parent.name, path)];
    const nodes = (version === 3 ? consolidatedV3(group) : await consolidatedV2(here)) ?? [];
    const inside = nodes.filter((node) => `${node.path}/`.startsWith(`${path}/`));
    if (inside.length > 1)
      return inside
        .map((node) => ({ ...node, path: node.path.slice(path.length + 1) }))
        .sort((a, b) => Number(b.path === "") - Number(a.path === ""));
  }
  return undefined;
}

/** Undefined if the folder is not Zarr. On a disk the files are read, since consolidated metadata may be stale. */
export async function findStore(folder: Folder): Promise<Store | undefined> {
  const whole = folder.list || folder.mark === "zarr.json" ? undefined : await consolidatedV2(folder);
  if (whole) return { folder, nodes: whole };
  const root = await nodeAt(folder, "");
  if (!root) {
    const nodes = folder.list && (await consolidatedV2(folder));
    return nodes && { folder, nodes };
  }
  const parent = folder.parent?.();
  if (root.isArray && parent) return withDescribers(parent.folder, { ...root, path: parent.name });
  if (folder.list) return { folder, nodes: await listedNodes(folder, root) };
  const nodes = consolidatedV3(root) ?? (await listedAbove(folder, root.version));
  if (nodes) return { folder, nodes };
  throw new DataError(
    "this Zarr store has no consolidated metadata, and a server cannot be listed; add the name of a variable to the URL, as in data.zarr/tas, or run zarr.consolidate_metadata on the store",
    { code: "not-found" },
  );
}
