// The pixels of an image that is sampled from one field.
import { bytesPer, type Encoding } from "../fits/encoding.ts";
import type { Window } from "../fits/raster.ts";
import type { Frame } from "../sphere/frame.ts";
import type { Wcs } from "../wcs/wcs.ts";
import { Sampler, type Sampling } from "./sampler.ts";
import { paste } from "./stretches.ts";

export interface PixelSampling extends Omit<Sampling, "target" | "frame"> {
  readonly wcs: Wcs;
  readonly encoding: Encoding;
  /** Whether the field's columns have that encoding, and their values are moved as they are. */
  readonly copies?: boolean;
}

export interface SampledPixels {
  /** How many are best read at once. */
  readonly bandPixels: number;
  /** A list with holes asks for some planes alone. */
  readPlanes(window: Window, into: readonly Uint8Array[]): Promise<void>;
  read(window: Window, into: Uint8Array): Promise<void>;
}

export function sampledPixels(job: PixelSampling): SampledPixels {
  const { field, wcs, encoding, copies, polarization } = job;
  const shape = wcs.description.shape as number[];
  const [width, height] = shape;
  const sampler = new Sampler({ ...job, target: { wcs, shape }, frame: wcs.frame as Frame });

  const readPlanes = async (window: Window, into: readonly Uint8Array[]): Promise<void> => {
    const places = [...field.columns.keys()].filter((place) => polarization.turns || place in into);
    const columns = places.map((place) => field.columns[place]);
    const starts = Array.from({ length: window.height }, (_, row) => (window.y + row) * width + window.x);
    const parts = sampler.partsOf({ starts, counts: starts.map(() => window.width) });
    const placeOf = (pixel: number): number =>
      (Math.floor(pixel / width) - window.y) * window.width + (pixel % width) - window.x;
    for await (const part of sampler.locate(parts, parts.length > 1 ? width * height : 0)) {
      const numbers = copies ? [] : await part.numbers(columns);
      for (const [i, place] of places.entries()) {
        if (!(place in into)) continue;
        const bytes = copies ? await part.stored(columns[i]) : part.encoded(numbers[i], encoding);
        paste(bytes, bytesPer(encoding), part.stretches, into[place], placeOf);
      }
    }
  };
  return {
    bandPixels: sampler.bandSize,
    readPlanes,
    read: (window, into) => readPlanes(window, Object.assign([], { [window.plane]: into })),
  };
}
