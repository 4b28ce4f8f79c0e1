import type { ByteStore } from "../bytes/source.ts";
import { pause, SharedWork } from "../core/abort.ts";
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
  work: Producer,
): SkyMap {
  const { size } = parts.grid;
  const offsets = layouts.map((_, i) => size * rowBytes(layouts.slice(0, i)));
  let store: ByteStore | undefined;
  const produce: Producer = async (write, job) => {
    if (job.signal) await parts.prepare?.(job.signal);
    await work(write, job);
  };
  const make = async (signal?: AbortSignal): Promise<ByteStore> => {
    // What an aborted attempt left.
    store?.close?.();
    const target = parts.scratch(size * rowBytes(layouts));
    store = target;
    await produce(
      async (start, _count, values) => {
        await pause(signal);
        for (const [i, { encoding }] of layouts.entries())
          await target.write(offsets[i] + start * bytesPer(encoding), values[i]);
      },
      { signal },
    );
    return target;
  };
  const making = new SharedWork<ByteStore>();
  const prepare = (signal?: AbortSignal): Promise<ByteStore> => making.result(() => make(signal), signal);
  const columns = layouts.map(
    (layout, i): Column => ({
      ...layoutOf(layout),
      encoding: withMapBlanks(layout.encoding),
      async read(start: number, into: Uint8Array): Promise<void> {
        await (await prepare()).read(offsets[i] + start * bytesPer(layout.encoding), into);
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
    prepare,
    close,
  });
}
