import type { Pair, PairOutput } from "../../core/batch.ts";
import { asNumber } from "../../core/batch.ts";
import { checkKeys, checkWhole } from "../../core/check.ts";
import { ParameterError } from "../../core/errors.ts";
import { fromVector, toVector, triangleArea } from "../../sphere/matrix3.ts";
import { pointOf } from "../../sphere/vector.ts";
import { RinglessGrid } from "./ringless.ts";
import { htmId, htmName, WALKER } from "./trixels.ts";
import { blend, falling, sharesOf, type Vector, vectorOf } from "./vectors.ts";

/** 8·4^25 is 2^53. */
const MAX_DEPTH = 25;
const POINT = new Float64Array(3);

interface Trixel {
  readonly pixel: number;
  readonly corners: readonly Vector[];
}

/** 8·4^depth trixels. A cell's index is its identifier less 8·4^depth, so S0… comes first and N3… last. */
export class HtmGrid extends RinglessGrid {
  readonly name: "htm" = "htm";
  readonly parameters: Readonly<{ depth: number }>;
  readonly size: number;

  /** @internal */
  constructor(options: { depth: number }) {
    super();
    checkKeys("htm", options, ["depth"]);
    this.parameters = Object.freeze({ depth: checkWhole("depth", options.depth, 0, MAX_DEPTH) });
    this.size = 8 * 4 ** options.depth;
  }

  get stencilSize(): number {
    return 6;
  }

  pixelAt(longitude: number, latitude: number): number {
    const lon = asNumber(longitude);
    const lat = asNumber(latitude);
    if (!(Math.abs(lat) <= 90 && Number.isFinite(lon))) return -1;
    WALKER.walk(this.parameters.depth, toVector(lon, lat, POINT));
    return this.walked();
  }

  idOf(pixel: number): bigint {
    return this.has(pixel) ? BigInt(this.size) + BigInt(pixel) : -1n;
  }

  nameOf(pixel: number): string {
    return htmName(this.idOf(pixel));
  }

  /** The index of a trixel of this depth, from its identifier or its name. −1 for one of another depth. */
  pixelOf(trixel: bigint | number | string): number {
    const name = typeof trixel === "string" ? trixel : htmName(trixel);
    const id = htmId(name);
    return name.length === this.parameters.depth + 2 ? Number(id - BigInt(this.size)) : -1;
  }

  /** The cell that holds `pixel` at one depth less. */
  parent(pixel: number): number {
    if (this.size === 8) throw new ParameterError("the cells of depth 0 have no parents");
    return this.has(pixel) ? Math.floor(pixel / 4) : -1;
  }

  children(pixel: number): number[] {
    checkWhole("the children's depth", this.parameters.depth + 1, 1, MAX_DEPTH);
    return this.has(pixel) ? [0, 1, 2, 3].map((digit) => 4 * pixel + digit) : [];
  }

  private walked(): number {
    let pixel = 0;
    for (let level = 0; level <= this.parameters.depth; level++) pixel = 4 * pixel + WALKER.path[level];
    return pixel;
  }

  private trixelAt(point: Vector): Trixel {
    const corners = WALKER.walk(this.parameters.depth, point).map((corner) => [
      corner[0],
      corner[1],
      corner[2],
    ]);
    return { pixel: this.walked(), corners };
  }

  /** They are overwritten by the next walk. */
  private cornersOf(pixel: number): Float64Array[] {
    for (let level = this.parameters.depth, rest = pixel; level >= 0; level--, rest = Math.floor(rest / 4))
      WALKER.path[level] = level > 0 ? rest % 4 : rest;
    return WALKER.walk(this.parameters.depth);
  }

  /** The cells that meet at one corner of a trixel, counterclockwise from itself. */
  private around(first: Trixel, corner: number): number[] {
    const hub = first.corners[corner];
    const pixels: number[] = [];
    for (let trixel = first; pixels.length === 0 || trixel.pixel !== first.pixel; ) {
      pixels.push(trixel.pixel);
      const at = trixel.corners.findIndex(
        (each) => each[0] === hub[0] && each[1] === hub[1] && each[2] === hub[2],
      );
      // Just across the edge that comes into the hub.
      trixel = this.trixelAt(
        blend(
          trixel.corners,
          [0, 1, 2].map((k) => (k === (at + 1) % 3 ? -0.2 : 1)),
        ),
      );
    }
    return pixels;
  }

  protected centerOf(pixel: number, out: PairOutput): void {
    fromVector(blend(this.cornersOf(pixel), [1, 1, 1]), out);
  }

  protected override areaOf(pixel: number): number {
    const [a, b, c] = this.cornersOf(pixel);
    return triangleArea(a, b, c);
  }

  protected boundaryOf(pixel: number, steps: number): Pair[] {
    const corners = this.cornersOf(pixel);
    return corners.flatMap((corner, k) =>
      Array.from({ length: steps }, (_, i) => pointOf(blend([corner, corners[(k + 1) % 3]], [steps - i, i]))),
    );
  }

  protected neighborsOf(pixel: number): number[] {
    const trixel = this.trixelAt(blend(this.cornersOf(pixel), [1, 1, 1]));
    return [...new Set([0, 1, 2].flatMap((corner) => this.around(trixel, corner).slice(1)))];
  }

  /** Linear between the center, the nearest edge's middle and the nearest corner, which are the means of their cells. */
  protected stencilAt(lon: number, lat: number): [number, number][] {
    const point = vectorOf(lon, lat);
    const trixel = this.trixelAt(point);
    const shares = sharesOf(trixel.corners, point);
    const [most, middle, least] = falling(shares);
    const cells = this.around(trixel, most);
    const beside = middle === (most + 1) % 3 ? cells.length - 1 : 1;
    const [ofCorner, ofEdge] = [
      (shares[most] - shares[middle]) / cells.length,
      shares[middle] - shares[least],
    ];
    return cells.map((cell, k) => [
      cell,
      ofCorner + (k === 0 ? ofEdge + 3 * shares[least] : k === beside ? ofEdge : 0),
    ]);
  }
}

export function htm(options: { depth: number }): HtmGrid {
  return new HtmGrid(options);
}
