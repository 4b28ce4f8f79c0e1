// Stores in memory, which record what is read of them.
import { memoryScratch } from "../../dist/bytes/source.js";
import { openDataset } from "../../dist/formats/arrays/open.js";
import { withSelection } from "../../dist/formats/selection.js";

export const counting = (length, Type = Float32Array) =>
  Type.from({ length }, (_, i) => (Type.name.startsWith("Big") ? BigInt(i) : i));

/** `sizes` gives each dimension's length, in order. Plain strings make a variable of text. */
export function variable(name, sizes, values, attributes = {}, chunks = undefined) {
  const shape = Object.values(sizes);
  const common = { name, dimensions: Object.keys(sizes), shape, chunks, attributes, reads: [] };
  if (Array.isArray(values)) return { ...common, type: undefined, readText: async () => values };
  return {
    ...common,
    type: values.constructor.name.replace(/Big|Array/g, "").toLowerCase(),
    async read(start, count) {
      common.reads.push([start, count]);
      let places = [0];
      for (const [k, length] of shape.entries())
        places = places.flatMap((place) =>
          Array.from({ length: count[k] }, (_, i) => place * length + start[k] + i),
        );
      return values.constructor.from(places, (place) => values[place]);
    },
  };
}

export const coordinate = (name, values, attributes) =>
  variable(name, { [name]: values.length }, values, attributes);

export const mapping = (attributes) =>
  variable("crs", {}, new Int8Array(1), { grid_mapping_name: "healpix", ...attributes });

export const icon = (nside, order = "nest") => mapping({ healpix_nside: nside, healpix_order: order });

export async function openGroups(groups, options = {}, more = {}) {
  const dataset = {
    format: "a test",
    scratch: memoryScratch,
    groups: groups.map((each) => ({ path: "", attributes: {}, ...each })),
    ...more,
  };
  return (await withSelection(options, (shared) => openDataset(dataset, { name: "test", options: shared })))
    .map;
}

export const openVariables = (variables, options = {}, attributes = {}) =>
  openGroups([{ variables, attributes }], options);

export const codesOf = (map) => map.warningDetails.map(({ code }) => code);
