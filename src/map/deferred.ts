import type { ByteStore } from "../bytes/source.ts";
import { bytesPer } from "../fits/encoding.ts";
import { type Column, type ColumnLayout, layoutOf, withMapBlanks } from "./column.ts";
import { rowBytes } from "./column-values.ts";
import type { MapParts, Producer } from "./parts.ts";
import { SkyMap } from "./sky-map.ts";

/**
 * A map that is worked out when it is needed. Saved, it goes straight into its file; read, it is first
 * made once in scratch space.
 */
export function deferredMap(
  parts: Omit<MapParts, "columns" | "produce">,
  layouts: readonly ColumnLayout[],
  produce: Producer,
  computed = false,
): SkyMap {
  const { size } = parts.grid;
  const offsets = layouts.map((_, i) => size * rowBytes(layouts.slice(0, i)));
  let store: ByteStore | undefined;
  let made: Promise<ByteStore> | undefined;
  const make = async (): Promise<ByteStore> => {
    const target = parts.scratch(size * rowBytes(layouts));
    store = target;
    await produce(async (start, _count, values) => {
      for (const [i, { encoding }] of layouts.entries())
        await target.write(offsets[i] + start * bytesPer(encoding), values[i]);
    }, {});
    return target;
  };
  const columns = layouts.map(
    (layout, i): Column => ({
      ...layoutOf(layout),
      encoding: withMapBlanks(layout.encoding),
      async read(start: number, into: Uint8Array): Promise<void> {
        made ??= make();
        await (await made).read(offsets[i] + start * bytesPer(layout.encoding), into);
      },
    }),
  );
  const close = (): void => {
    store?.close?.();
    parts.close?.();
  };
  return new SkyMap({
    ...parts,
    columns,
    coverage: undefined,
    multiOrder: undefined,
    produce,
    computed,
    close,
  });
}
