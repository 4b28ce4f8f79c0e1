// The inputs of the harmonic commands.
import type { ByteSource } from "../bytes/source.ts";
import { about, DataError } from "../core/errors.ts";
import type { SkyMap } from "../map/sky-map.ts";
import { placeNamed } from "./files.ts";
import { report } from "./messages.ts";

export async function readNamed<T>(input: string, read: (source: ByteSource) => Promise<T>): Promise<T> {
  const { name, source } = await placeNamed(input);
  return about(name, () => {
    if (!source) throw new DataError("this is a folder, not a table by l");
    return read(source);
  });
}

/** Coefficients and spectra need no frame. */
export function reportButFrame(maps: readonly SkyMap[]): void {
  const warningDetails = maps
    .flatMap((map) => map.warningDetails)
    .filter(({ code }) => code !== "frame-unknown");
  report({ notes: maps.flatMap((map) => map.notes), warningDetails });
}
