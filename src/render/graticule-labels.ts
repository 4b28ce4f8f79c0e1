// A line is labeled where it leaves the sky: at the picture's edge, or at the projection's outline.
// A family that leaves it nowhere, as the meridians of an oval, gets a ruler beside the sky.
import type { Pair } from "../core/batch.ts";
import { INK, PAPER } from "./colors.ts";
import type { Family, GraticuleLine } from "./graticule-lines.ts";
import type { LabelRoom } from "./label-room.ts";
import type { Path, Text } from "./marks.ts";
import { textWidth } from "./text.ts";

export type Side = "bottom" | "left";

export interface Label {
  readonly text: Text;
  readonly tick?: Path;
}

/** A point of a line, and the way out of the sky from it. */
interface Exit {
  readonly at: Pair;
  readonly out: Pair;
}

const OUTWARD: Readonly<Record<Side, Pair>> = { bottom: [0, 1], left: [-1, 0] };
const COMPASS: readonly Pair[] = Array.from({ length: 16 }, (_, i) => [
  Math.cos((i * Math.PI) / 8),
  Math.sin((i * Math.PI) / 8),
]);
/** In text sizes. */
const [TICK, LONG_TICK, GAP] = [0.35, 1.4, 0.2];
/** In pixels: how near to the outline a line that meets it may end. */
const NEAR = 3;

function labelAt(text: string, { at: [x, y], out: [dx, dy] }: Exit, size: number, tick = TICK): Label {
  const [halfWidth, halfHeight] = [textWidth(text, size) / 2, 0.5 * size];
  // The box is moved out until its nearest side or corner clears the tick.
  const share = (part: number): number => Math.max(-1, Math.min(1, 2 * part));
  const middleX = x + dx * (tick + GAP) * size + share(dx) * halfWidth;
  const middleY = y + dy * (tick + GAP) * size + share(dy) * halfHeight;
  return {
    text: { type: "text", text, x: middleX, y: middleY + 0.35 * size, size, color: INK, anchor: 0.5 },
    tick: [x, y, x + dx * tick * size, y + dy * tick * size],
  };
}

function pointsOf(path: Path): Pair[] {
  return Array.from({ length: path.length / 2 }, (_, i) => [path[2 * i], path[2 * i + 1]]);
}

/** Where a line crosses a row of the picture, for the bottom side, or a column. Each is a place along that side. */
function crossings({ paths }: GraticuleLine, side: Side, level: number): number[] {
  const [along, across] = side === "bottom" ? [0, 1] : [1, 0];
  const places: number[] = [];
  for (const path of paths) {
    for (let i = 2; i < path.length; i += 2) {
      const [from, to] = [path[i - 2 + across] - level, path[i + across] - level];
      if (from < 0 === to < 0) continue;
      places.push(path[i - 2 + along] + ((path[i + along] - path[i - 2 + along]) * from) / (from - to));
    }
  }
  return places;
}

function edgeExits(line: GraticuleLine, side: Side, { lens, isConfined }: LabelRoom): Exit[] {
  const [level, length] = side === "bottom" ? [lens.height - 0.5, lens.width] : [0.5, lens.height];
  const [dx, dy] = OUTWARD[side];
  return crossings(line, side, level)
    .filter((place) => place >= 0 && place <= length)
    .map((place) => ({
      at: side === "bottom" ? [place, lens.height] : [0, place],
      out: isConfined ? [-dx, -dy] : [dx, dy],
    }));
}

/** Lines that meet at a pole cannot be told apart there. */
function uncrowded(exits: readonly Exit[], others: readonly GraticuleLine[], distance: number): Exit[] {
  const ends = others.flatMap(({ paths }) => paths.flatMap((path) => [path.slice(0, 2), path.slice(-2)]));
  return exits.filter(({ at }) => ends.every(([x, y]) => Math.hypot(at[0] - x, at[1] - y) > distance));
}

/** For each point, the mean of the directions in which there is no sky. Undefined within the sky, or in a crack. */
function waysOut(points: readonly Pair[], room: LabelRoom): (Pair | undefined)[] {
  const around = (axis: number): number[] =>
    points.flatMap((point) => COMPASS.map((way) => point[axis] + NEAR * way[axis]));
  const onSky = room.onSky(around(0), around(1));
  return points.map((_, p) => {
    const free = COMPASS.filter((_way, i) => !onSky[p * COMPASS.length + i]);
    const [dx, dy] = [0, 1].map((axis) => free.reduce((sum, way) => sum + way[axis], 0));
    const length = Math.hypot(dx, dy);
    return length > 0.9 ? [dx / length, dy / length] : undefined;
  });
}

/** Where a line ends on the outline. With `mayJoin`, also where it runs into it, as along a layout's gaps. */
function outlineExits(line: GraticuleLine, room: LabelRoom, mayJoin: boolean): Exit[] {
  return line.paths.flatMap((path) => {
    const points = pointsOf(mayJoin ? path : [...path.slice(0, 2), ...path.slice(-2)]);
    const ways = waysOut(points, room);
    return points.flatMap((at, i) => {
      const out = ways[i];
      const isEnd = i === 0 || i === points.length - 1;
      return out && (isEnd || !ways[i - 1] || !ways[i + 1]) && room.isInPicture(...at) ? [{ at, out }] : [];
    });
  });
}

function firstFree(line: GraticuleLine, exits: readonly Exit[], room: LabelRoom, size: number): Label[] {
  // A notch has room only further out.
  for (const tick of [TICK, LONG_TICK]) {
    for (const exit of exits) {
      const label = labelAt(line.label, exit, size, tick);
      if (room.take(label.text)) return [label];
    }
  }
  return [];
}

function onEdge(line: GraticuleLine, exits: readonly Exit[], room: LabelRoom, size: number): Label[] {
  return exits.flatMap((exit): Label[] => {
    const { text, tick } = labelAt(line.label, exit, size);
    if (!room.take(text, true)) return [];
    return room.isConfined ? [{ text: { ...text, halo: PAPER } }] : [{ text, tick }];
  });
}

/** Each line's place on the sky's middle row or column, marked beside the sky. */
function onRuler(
  { lines }: Family,
  side: Side,
  all: readonly Family[],
  room: LabelRoom,
  size: number,
): Label[] {
  const axis = side === "bottom" ? 1 : 0;
  const length = side === "bottom" ? room.lens.height : room.lens.width;
  let [least, most] = [length, 0];
  for (const path of all.flatMap((family) => family.lines).flatMap(({ paths }) => paths))
    for (let i = axis; i < path.length; i += 2)
      [least, most] = [Math.min(least, path[i]), Math.max(most, path[i])];
  [least, most] = [Math.max(least, 0), Math.min(most, length)];
  const [inner, outer] = side === "bottom" ? [most, length] : [least, 0];
  const level = room.isConfined ? inner : outer;
  const crossing = (share: number): { line: GraticuleLine; place: number }[] =>
    lines.flatMap((line) =>
      crossings(line, side, least + share * (most - least)).map((place) => ({ line, place })),
    );
  // The very middle may be a crack between two faces.
  const marked = [0.50001, 0.53].map(crossing).find(({ length }) => length > 0) ?? [];
  // From the middle outward, so that where only every other label fits, the middle one is kept.
  const middle = marked.reduce((sum, { place }) => sum + place, 0) / marked.length;
  return marked
    .sort((a, b) => Math.abs(a.place - middle) - Math.abs(b.place - middle))
    .flatMap(({ line, place }) => {
      const at: Pair = side === "bottom" ? [place, level] : [level, place];
      const label = labelAt(line.label, { at, out: OUTWARD[side] }, size);
      return room.isInPicture(...at) && room.take(label.text) ? [label] : [];
    });
}

/** The side of the picture at which a family's labels belong: the one that more of its lines cross. */
export function sidesOf([meridians, parallels]: readonly Family[], room: LabelRoom): [Side, Side] {
  const count = ({ lines }: Family, side: Side): number =>
    lines.filter((line) => edgeExits(line, side, room).length > 0).length;
  const upright = count(meridians, "bottom") + count(parallels, "left");
  const turned = count(meridians, "left") + count(parallels, "bottom");
  return turned > 1.3 * upright + 1 ? ["left", "bottom"] : ["bottom", "left"];
}

/** Whether the sky fills the picture along a whole side. */
function fillsSide(side: Side, room: LabelRoom): boolean {
  const { width, height } = room.lens;
  const shares = Array.from({ length: 100 }, (_, i) => (i + 0.5) / 100);
  const xs = shares.map((share) => (side === "bottom" ? share * width : 0.5));
  const ys = shares.map((share) => (side === "bottom" ? height - 0.5 : share * height));
  return !room.onSky(xs, ys).includes(false);
}

/** Whether most lines cross the picture's middle at a right angle, so that a ruler is true to them. */
function standsSquare({ lines }: Family, side: Side, { lens }: LabelRoom): boolean {
  const middle = (side === "bottom" ? lens.height : lens.width) / 2;
  const isSquare = (line: GraticuleLine): boolean =>
    Math.abs(crossings(line, side, middle - 10)[0] - crossings(line, side, middle + 10)[0]) < 1;
  return lines.filter(isSquare).length > 0.7 * lines.length;
}

function whereLinesLeave(
  { lines }: Family,
  side: Side,
  room: LabelRoom,
  size: number,
  mayJoin: boolean,
): Label[] {
  const [dx, dy] = OUTWARD[side];
  const outwardness = ({ at: [x, y] }: Exit): number => x * dx + y * dy;
  const besides = (line: GraticuleLine): GraticuleLine[] => lines.filter((other) => other !== line);
  const atEdge = lines.map((line) =>
    onEdge(line, uncrowded(edgeExits(line, side, room), besides(line), NEAR), room, size),
  );
  const labels = atEdge.flat();
  const unlabeled = lines.filter((_, i) => atEdge[i].length === 0);
  if (lines.length - unlabeled.length >= 2 && fillsSide(side, room)) return labels;
  for (const line of unlabeled) {
    const exits = uncrowded(outlineExits(line, room, mayJoin), besides(line), size);
    exits.sort((a, b) => outwardness(b) - outwardness(a));
    labels.push(...firstFree(line, exits, room, size));
  }
  return labels;
}

export function labelsOf(
  family: Family,
  side: Side,
  all: readonly Family[],
  room: LabelRoom,
  size: number,
): Label[] {
  const count = (some: readonly Label[]): number => new Set(some.map(({ text }) => text.text)).size;
  const suitsRuler = standsSquare(family, side, room);
  const labels = whereLinesLeave(family, side, room, size, !suitsRuler);
  const enough = suitsRuler ? family.lines.length / 2 : Math.min(2, family.lines.length);
  if (count(labels) >= enough) return labels;
  room.giveBack(labels.length);
  const ruled = onRuler(family, side, all, room, size);
  if (count(ruled) > count(labels)) return ruled;
  room.giveBack(ruled.length);
  return labels.filter(({ text }) => room.take(text, true));
}
