// While the view moves, the pictures in hand are bent to fit it. This is the way without WebGL.
import { latticeOf, lensOf, type Shot } from "../view.ts";

/** A picture with its overlays painted in. */
export interface Held {
  readonly shot: Shot;
  /** It covers the shot, at any size. */
  readonly canvas: OffscreenCanvas;
}

export interface Warper {
  readonly name: "webgl2" | "2d";
  /** Earlier pictures cover later ones. The canvas is to be stretched over the shot. */
  draw(shot: Shot, held: readonly Held[]): void;
}

/** So many points can be taken to the sky and back within a frame. */
const MOST_POINTS = 60_000;

export function plainWarper(canvas: HTMLCanvasElement): Warper {
  const context = canvas.getContext("2d") as CanvasRenderingContext2D;
  const pixels = new WeakMap<Held, Uint32Array>();
  const pixelsOf = (held: Held): Uint32Array => {
    const { width, height } = held.canvas;
    const own = held.canvas.getContext("2d") as OffscreenCanvasRenderingContext2D;
    const words = pixels.get(held) ?? new Uint32Array(own.getImageData(0, 0, width, height).data.buffer);
    pixels.set(held, words);
    return words;
  };
  return {
    name: "2d",
    draw(shot, held): void {
      const lattice = latticeOf(shot, Math.max(1, Math.sqrt((shot.width * shot.height) / MOST_POINTS)));
      const image = new ImageData(lattice.width, lattice.height);
      const words = new Uint32Array(image.data.buffer);
      const [lons, lats] = lensOf(shot).toSky(...lattice.points);
      const waiting = Uint32Array.from(words.keys());
      let count = words.length;
      for (const picture of held) {
        const [xs, ys] = lensOf(picture.shot).toPicture(lons.subarray(0, count), lats.subarray(0, count));
        const { width, height } = picture.canvas;
        const source = pixelsOf(picture);
        count = 0;
        for (let i = 0; i < xs.length; i++) {
          const x = Math.floor((xs[i] * width) / picture.shot.width);
          const y = Math.floor((ys[i] * height) / picture.shot.height);
          const word = x >= 0 && x < width && y >= 0 && y < height ? source[y * width + x] : 0;
          if (word !== 0) words[waiting[i]] = word;
          else if (!Number.isNaN(lons[i])) {
            waiting[count] = waiting[i];
            lons[count] = lons[i];
            lats[count++] = lats[i];
          }
        }
      }
      if (canvas.width !== image.width || canvas.height !== image.height)
        [canvas.width, canvas.height] = [image.width, image.height];
      context.putImageData(image, 0, 0);
    },
  };
}
