// Regions made of others. Their cells come from the parts' cells, so no new border need be worked out.

import { healpix } from "../grid/healpix.ts";
import type { FrameTransform } from "../sphere/frame-transform.ts";
import { cellsIn } from "./cells-in.ts";
import type { Outline } from "./outline.ts";
import { Region, type RegionMode, type Selector } from "./region.ts";
import { differenceOf, RunList, type Runs } from "./runs.ts";

/** The first frame that any part states. */
function sharedFrame(parts: readonly Region[]): [Region["frame"], Region[]] {
  const frame = parts.find((part) => part.frame)?.frame;
  return [frame, parts.map((part) => (frame ? part.inFrame(frame) : part))];
}

function jointOutline(region: Region, parts: readonly Region[]): Outline {
  return { region, edges: parts.flatMap((part) => part.outline().edges), hasSeams: true };
}

/** Lists of the parts that may hold a point. */
type PartIndex = (lon: number, lat: number) => (readonly Region[])[];

const FEW_PARTS = 16;

/** Each part is listed on the finest of these grids on which it still has few cells, so a crowded field is quick too. */
const INDEX_NSIDES = [32, 256, 2048, 16384];
const FEW_CELLS = 2;

function indexOf(parts: readonly Region[]): PartIndex {
  const levels = INDEX_NSIDES.map((nside) => ({
    grid: healpix({ nside }),
    lists: new Map<number, Region[]>(),
  }));
  for (const part of parts) {
    for (const [i, { grid, lists }] of levels.entries()) {
      const cells = cellsIn(grid, part, { mode: "overlap" });
      if (cells.length <= FEW_CELLS && i < levels.length - 1) continue;
      for (const cell of cells) {
        if (!lists.has(cell)) lists.set(cell, []);
        lists.get(cell)?.push(part);
      }
      break;
    }
  }
  const used = levels.filter(({ lists }) => lists.size > 0);
  return (lon, lat) => used.map(({ grid, lists }) => lists.get(grid.pixelAt(lon, lat)) ?? []);
}

class Union extends Region {
  private readonly parts: readonly Region[];
  private index: PartIndex | undefined;

  constructor(given: readonly Region[]) {
    const [frame, parts] = sharedFrame(given);
    super(frame);
    this.parts = parts;
  }

  holds(lon: number, lat: number): boolean {
    if (this.parts.length > FEW_PARTS) this.index ??= indexOf(this.parts);
    const lists = this.index?.(lon, lat) ?? [this.parts];
    return lists.some((parts) => parts.some((part) => part.holds(lon, lat)));
  }

  outline(): Outline {
    return jointOutline(this, this.parts);
  }

  override turned(transform: FrameTransform): Region {
    return new Union(this.parts.map((part) => part.turned(transform)));
  }

  override runsOn(selector: Selector, mode: RegionMode): Runs {
    const list = new RunList();
    for (const part of this.parts) list.addAll(part.runsOn(selector, mode));
    // A cell may lie inside two parts together, and neither alone.
    if (mode === "inside") list.addAll(super.runsOn(selector, mode));
    return list.finish();
  }
}

export const OPPOSITE_MODES: Readonly<Record<RegionMode, RegionMode>> = {
  center: "center",
  overlap: "inside",
  inside: "overlap",
};

class Difference extends Region {
  private readonly kept: Region;
  private readonly removed: Region;

  constructor(kept: Region, removed: Region) {
    const [frame, parts] = sharedFrame([kept, removed]);
    super(frame);
    [this.kept, this.removed] = parts;
  }

  holds(lon: number, lat: number): boolean {
    return this.kept.holds(lon, lat) && !this.removed.holds(lon, lat);
  }

  outline(): Outline {
    return jointOutline(this, [this.kept, this.removed]);
  }

  override turned(transform: FrameTransform): Region {
    return new Difference(this.kept.turned(transform), this.removed.turned(transform));
  }

  /** Where the two borders meet, `overlap` may keep a cell whose only share of the one is within the other. */
  override runsOn(selector: Selector, mode: RegionMode): Runs {
    return differenceOf(
      this.kept.runsOn(selector, mode),
      this.removed.runsOn(selector, OPPOSITE_MODES[mode]),
    );
  }
}

export function unionOfRegions(parts: readonly Region[]): Region {
  return parts.length === 1 ? parts[0] : new Union(parts);
}

export function regionWithout(kept: Region, removed: Region): Region {
  return new Difference(kept, removed);
}
