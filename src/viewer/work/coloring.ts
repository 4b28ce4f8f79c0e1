// Values to colors, as a figure has them.
import { checkChoice } from "../../core/check.ts";
import { COLORBAR_HEIGHT, colorbarMarks } from "../../render/colorbar.ts";
import { BLANK, type Color, palette } from "../../render/colors.ts";
import { checkPngOptions, type PngOptions, STRETCHES } from "../../render/options.ts";
import { makeScale } from "../../render/scale.ts";
import { withLonePixelsEnlarged } from "../../render/specks.ts";
import { channelLevels } from "../../render/true-colors.ts";
import type { Legend } from "../calls.ts";
import { TEXT_SIZE } from "../paint-marks.ts";
import { numberOf, type Settings } from "../settings.ts";
import type { Layer } from "./layer.ts";
import type { Pass } from "./passes.ts";
import type { Channels } from "./read.ts";

export interface Coloring {
  pixelsOf(pass: Pass): ImageData;
  /** For a picture of this width. Undefined for one in its own colors. */
  legendOf(width: number, density: number): Legend | undefined;
}

/** In CSS pixels. */
const WIDEST_BAR = 520;

/** Canvases are little-endian wherever there is a browser. */
function wordOf([red, green, blue]: Color): number {
  return (255 << 24) | (blue << 16) | (green << 8) | red;
}

function painted({ width, height, channels: [first], sky }: Pass, wordAt: (at: number) => number): ImageData {
  const image = new ImageData(width, height);
  const words = new Int32Array(image.data.buffer);
  const blank = wordOf(BLANK);
  for (let at = 0; at < words.length; at++) {
    if (!Number.isNaN(first[at])) words[at] = wordAt(at);
    else if (sky[at]) words[at] = blank;
  }
  return image;
}

/** The limits and the stretch are those that suit the `sample`, where the settings leave them open. */
export async function coloringOf(layer: Layer, sample: Channels, settings: Settings): Promise<Coloring> {
  const stretch = settings.stretch ? checkChoice("stretch", settings.stretch, STRETCHES) : undefined;
  const { colormap, limits } = settings as Pick<PngOptions, "colormap" | "limits">;
  const options = checkPngOptions({
    colormap,
    limits,
    stretch,
    min: numberOf(settings.min),
    max: numberOf(settings.max),
  });
  if (sample.length > 1) {
    const level = channelLevels(sample[1], options);
    const levels = Uint8Array.from({ length: 256 }, (_, value) => level(value));
    const pixelsOf = (pass: Pass): ImageData => {
      const [reds, greens, blues] = pass.channels;
      return painted(pass, (at) =>
        wordOf([levels[reds[at] | 0], levels[greens[at] | 0], levels[blues[at] | 0]]),
      );
    };
    return { pixelsOf, legendOf: () => undefined };
  }
  const scale = makeScale(sample[0], stretch, options);
  const colorAt = await palette(options.colormap);
  const label = layer.unit ? `${layer.column.name} (${layer.unit})` : layer.column.name;
  return {
    pixelsOf(pass): ImageData {
      const [own] = pass.channels;
      const values = (pass.pitch === 1 && withLonePixelsEnlarged({ ...pass, values: own }, scale)) || own;
      return painted({ ...pass, channels: [values] }, (at) => wordOf(colorAt(scale.place(values[at]))));
    },
    legendOf(room, density): Legend {
      const textSize = 0.9 * TEXT_SIZE * density;
      const margin = Math.round(3 * textSize);
      const width = Math.round(Math.max(margin, Math.min(WIDEST_BAR * density, room - 2 * margin)));
      const bar = colorbarMarks(scale, colorAt, { width, textSize, label });
      const { min, max, stretch: taken } = scale;
      return {
        ...{ min, max, stretch: taken, label },
        width: width + 2 * margin,
        height: Math.round(COLORBAR_HEIGHT * textSize),
        marks: [{ type: "group", name: "colorbar", x: margin, y: 0, marks: bar }],
      };
    },
  };
}
