// Clipping some cells in a plane, which any thread can do. It reads no values.
import type { PartWorker, Task } from "../../core/tasks.ts";
import type { Grid } from "../../grid/grid.ts";
import { HealpixGrid } from "../../grid/healpix.ts";
import { LatticeGrid } from "../../grid/lattice-grid.ts";
import type { Frame } from "../../sphere/frame.ts";
import { FrameTransform } from "../../sphere/frame-transform.ts";
import { type Geometry, received, type SentGeometry } from "../geometry.ts";
import { PageList, type Reads } from "../pages.ts";
import { gridPlane, imagePlane, type Plane } from "../plane.ts";
import { Room } from "../room.ts";
import { countOf, listStretches, type Stretches } from "../stretches.ts";
import { BATCH, Overlaps } from "./clip.ts";
import { GoreClipper } from "./gore-clipper.ts";
import { GraticuleClipper } from "./graticule-clipper.ts";
import { healpixLattice } from "./lattice.ts";
import { overlapsOf } from "./overlaps.ts";
import { rehearsalParts } from "./rehearsal.ts";

/** What the cells are carried to. */
export interface Framed {
  readonly plane: Plane;
  readonly frame: Frame;
}

export interface OverlapSetup {
  readonly grid: SentGeometry;
  readonly frame: Frame;
  readonly planes: readonly { readonly geometry: SentGeometry; readonly frame: Frame }[];
  /** Whether the squares' values will be read. */
  readonly isRead: boolean;
  readonly isRehearsed: boolean;
}

export interface OverlapPart {
  readonly stretches: Stretches;
  /** Its place in the list of planes. */
  readonly plane: number;
  /** Memory for the result, which is used if it is enough. */
  readonly buffer: ArrayBufferLike;
}

/** Overlaps whose owners are places in a part. */
export interface Batch extends Pick<Overlaps, "count" | "owners" | "squares" | "shares"> {
  /** Where the value of each square is held once its pages are read. Empty unless they will be. */
  readonly places: Int32Array;
  readonly reads: Reads;
}

export const BYTES_AN_OVERLAP = 24;

export class PartClipper {
  private readonly grid: Grid;
  private readonly planes: readonly Framed[];
  private readonly transforms: readonly FrameTransform[];
  private readonly isRead: boolean;
  private readonly pages: PageList;
  private readonly exactClippers: GraticuleClipper[] = [];
  private readonly goreClippers: GoreClipper[] = [];
  private readonly room: Room = new Room();

  constructor(grid: Grid, frame: Frame, planes: readonly Framed[], isRead: boolean) {
    this.grid = grid;
    this.planes = planes;
    this.transforms = planes.map((each) => new FrameTransform(frame, each.frame));
    this.isRead = isRead;
    this.pages = new PageList(isRead ? planes.reduce((most, { plane }) => Math.max(most, plane.size), 0) : 0);
  }

  /** Each overwrites the one before. */
  *batches({ stretches, plane: place, buffer }: OverlapPart): Generator<Batch> {
    const cells = this.room.numbers(countOf(stretches));
    listStretches(stretches, cells);
    const { plane } = this.planes[place];
    const length = buffer.byteLength / BYTES_AN_OVERLAP;
    const out = new Overlaps(length, buffer);
    for (const { count, owners, squares, shares } of this.overlapsOf(cells, place, out)) {
      const placed = this.isRead ? count : 0;
      const places = placed > length ? new Int32Array(placed) : new Int32Array(buffer, 20 * length, placed);
      this.pages.add(squares.subarray(0, placed), places);
      yield { count, owners, squares, shares, places, reads: { ...this.pages.finish(), size: plane.size } };
    }
  }

  /** The part's one batch, or none. Undefined if it has more, which are too much to hold at once. */
  whole(part: OverlapPart): Batch[] | undefined {
    for (const batch of this.batches(part)) return batch.count < BATCH ? [batch] : undefined;
    return [];
  }

  rehearse(): void {
    const buffer = new ArrayBuffer(BYTES_AN_OVERLAP * 2 ** 14);
    for (const stretches of rehearsalParts(this.grid)) this.whole({ stretches, plane: 0, buffer });
  }

  private overlapsOf(cells: Float64Array, place: number, out: Overlaps): Iterable<Overlaps> {
    const { grid } = this;
    const { plane } = this.planes[place];
    const transform = this.transforms[place];
    if (plane.graticule && transform.isIdentity && grid instanceof LatticeGrid) {
      this.goreClippers[place] ??= new GoreClipper(grid, plane.graticule);
      return this.goreClippers[place].overlapsOf(cells, out);
    }
    if (!(plane.graticule && transform.isIdentity && grid instanceof HealpixGrid))
      return overlapsOf(grid, cells, { plane, transform, out });
    this.exactClippers[place] ??= new GraticuleClipper(grid.facets, plane.graticule);
    return this.exactClippers[place].overlapsOf(healpixLattice(grid, cells), out);
  }
}

function planeOf(geometry: Geometry): Plane {
  return "grid" in geometry ? (gridPlane(geometry.grid) as Plane) : imagePlane(geometry.wcs, geometry.shape);
}

export const OVERLAP_TASK: Task<OverlapSetup, OverlapPart, Batch[] | undefined> = {
  name: "overlaps",
  async start(setup): Promise<PartWorker<OverlapPart, Batch[] | undefined>> {
    const { grid } = (await received(setup.grid)) as { grid: Grid };
    const planes: Framed[] = [];
    for (const { geometry, frame } of setup.planes)
      planes.push({ plane: planeOf(await received(geometry)), frame });
    const clipper = new PartClipper(grid, setup.frame, planes, setup.isRead);
    if (setup.isRehearsed) clipper.rehearse();
    return (part) => clipper.whole(part);
  },
};
