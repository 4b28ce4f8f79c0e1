// A small whole sky that shows where a figure's field is.
import type { ArrayPair } from "../core/batch.ts";
import { framedWcs } from "../resample/framing.ts";
import { isSurface } from "../sphere/frame.ts";
import { pixelsOfSky, skyOfPixels } from "../wcs/footprint.ts";
import { axesOf } from "./angle-ticks.ts";
import { type Color, FAINT_INK } from "./colors.ts";
import { graticuleLines } from "./graticule-lines.ts";
import type { Lens } from "./lens.ts";
import type { Mark, Path } from "./marks.ts";
import { coastsOverlay } from "./overlays/coasts.ts";
import { overlayMarks } from "./overlays/index.ts";
import type { Block } from "./page.ts";
import { tracedPaths } from "./trace.ts";

const SKY: Color = [236, 238, 242];
const LINES: Color = [185, 188, 196];
const FIELD: Color = [215, 40, 40];
/** In text sizes. */
const WIDTH = 11;
const STEPS = 16;

function ovalLens({ frame }: Lens, width: number): Lens {
  const height = width / 2;
  const wcs = framedWcs({ projection: "MOL", size: [width, height] }, frame, 1);
  return {
    width,
    height,
    frame,
    toSky: (xs, ys) =>
      skyOfPixels(
        wcs,
        xs.map((x) => x - 0.5),
        ys.map((y) => height - 0.5 - y),
      ),
    toPicture(lons, lats): ArrayPair {
      const [xs, ys] = pixelsOfSky(wcs, lons, lats);
      return [xs.map((x) => x + 0.5), ys.map((y) => height - 0.5 - y)];
    },
  };
}

function ellipse(x: number, y: number, across: number, down: number): Path {
  const angles = Array.from({ length: 65 }, (_, i) => (i * Math.PI) / 32);
  return angles.flatMap((angle) => [x + across * Math.cos(angle), y + down * Math.sin(angle)]);
}

/** The picture's border. A field that would be a speck gets a ring around it too. */
function fieldPaths(field: Lens, oval: Lens, least: number): Path[] {
  const along = Array.from({ length: 4 * STEPS + 1 }, (_, i) => i / STEPS);
  const share = (place: number): number => Math.max(0.001, Math.min(place, 3 - place, 0.999));
  const [lons, lats] = field.toSky(
    Float64Array.from(along, (place) => field.width * share(place)),
    Float64Array.from(along, (place) => field.height * share(place - 1)),
  );
  const paths = tracedPaths(oval, [{ lons, lats }]);
  const [[x], [y]] = oval.toPicture(
    ...field.toSky(Float64Array.of(field.width / 2), Float64Array.of(field.height / 2)),
  );
  const isSpeck = paths.every((path) =>
    path.every((value, i) => Math.abs(value - [x, y][i % 2]) < least / 2),
  );
  return isSpeck && Number.isFinite(x + y) ? [ellipse(x, y, 0.5, 0.5), ellipse(x, y, least, least)] : paths;
}

async function coastMarks(lens: Lens, textSize: number): Promise<Mark[]> {
  if (lens.frame.label !== "TLON") return [];
  const groups = await overlayMarks([coastsOverlay(lens.frame)], {
    lens,
    textSize,
    values: new Float64Array(0),
  });
  return groups
    .flatMap((group) => (group.type === "group" ? group.marks : []))
    .flatMap((mark) =>
      mark.type === "lines" ? [{ ...mark, color: FAINT_INK, halo: undefined, width: 0.6 }] : [],
    );
}

export async function insetOf(field: Lens, textSize: number): Promise<Block> {
  const oval = ovalLens(field, 2 * Math.round((WIDTH * textSize) / 2));
  const { width, height, frame } = oval;
  const rim = [ellipse(width / 2, height / 2, width / 2, height / 2)];
  const lines = graticuleLines(oval, 45).flatMap((family) => family.lines.flatMap(({ paths }) => paths));
  const size = 0.6 * textSize;
  const [axis] = axesOf(frame);
  const labels = [-90, 0, 90].map((lon): Mark => {
    const x = width / 2 + ((isSurface(frame) ? lon : -lon) * width) / 360;
    return {
      type: "text",
      text: axis.label(lon, 90),
      x,
      y: height + 1.2 * size,
      size,
      color: FAINT_INK,
      anchor: 0.5,
    };
  });
  const marks: Mark[] = [
    { type: "fill", paths: rim, color: SKY },
    { type: "lines", paths: [...lines, ...rim], color: LINES, width: 0.8 },
    ...(await coastMarks(oval, textSize)),
    { type: "lines", paths: fieldPaths(field, oval, 0.4 * textSize), color: FIELD, width: 1.6 },
    ...labels,
  ];
  return { width, height: height + size, marks };
}
