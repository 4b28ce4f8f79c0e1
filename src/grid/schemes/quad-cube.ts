// The COBE sky cube: six faces of 2^depth × 2^depth cells. COBE's "resolution" is depth + 1.

import type { Pair, PairOutput } from "../../core/batch.ts";
import { asNumber } from "../../core/batch.ts";
import { checkChoice, checkKeys, checkWhole } from "../../core/check.ts";
import { ParameterError } from "../../core/errors.ts";
import { COBE, type FaceMap, QUADRILATERAL } from "../../projection/cube-faces.ts";
import { AXES } from "../../projection/cubes.ts";
import { clamp } from "../../sphere/angles.ts";
import { fromVector, toVector, triangleArea } from "../../sphere/matrix3.ts";
import { pointOf } from "../../sphere/vector.ts";
import { deinterleave, interleave } from "../morton.ts";
import { RinglessGrid } from "./ringless.ts";
import type { Vector } from "./vectors.ts";

export interface QuadCubeOptions {
  /** 5 for DMR and FIRAS, and 8 for DIRBE. */
  depth: number;
  /** Default "CSC", as in COBE's archives. "QSC" has exactly equal areas. */
  projection?: "CSC" | "QSC";
}

const MAX_DEPTH = 25;
const [U, V, POINT] = [new Float64Array(1), new Float64Array(1), new Float64Array(3)];

/** The face that a vector points at. Its gnomonic coordinates there are left in U and V. */
function faceOf(vector: Vector): number {
  const across = Math.max(Math.abs(vector[0]), Math.abs(vector[1]));
  const face =
    Math.abs(vector[2]) > across
      ? vector[2] > 0
        ? 0
        : 5
      : vector[0] === across
        ? 1
        : vector[0] === -across
          ? 3
          : vector[1] > 0
            ? 2
            : 4;
  const at = 9 * face;
  const height = Math.max(across, Math.abs(vector[2]));
  U[0] = (AXES[at] * vector[0] + AXES[at + 3] * vector[1]) / height;
  V[0] = (AXES[at + 1] * vector[0] + AXES[at + 7] * vector[2]) / height;
  return face;
}

function onCube(face: number, chi: number, psi: number, height = 1): number[] {
  return [0, 3, 6].map(
    (row) => AXES[9 * face + row] * chi + AXES[9 * face + row + 1] * psi + AXES[9 * face + row + 2] * height,
  );
}

/** 6·4^depth cells. The index is the face, then the bits of the column and the row, in turn, with the column's even. */
export class QuadCubeGrid extends RinglessGrid {
  readonly name: "quadcube" = "quadcube";
  readonly parameters: Readonly<Required<QuadCubeOptions>>;
  readonly size: number;
  private readonly side: number;
  private readonly map: FaceMap;

  /** @internal */
  constructor(options: QuadCubeOptions) {
    super();
    checkKeys("quadCube", options, ["depth", "projection"]);
    const depth = checkWhole("depth", options.depth, 0, MAX_DEPTH);
    const projection = checkChoice("projection", options.projection ?? "CSC", ["CSC", "QSC"]);
    this.parameters = Object.freeze({ depth, projection });
    this.side = 2 ** depth;
    this.size = 6 * 4 ** depth;
    this.map = projection === "CSC" ? COBE : QUADRILATERAL;
  }

  get stencilSize(): number {
    return 4;
  }

  pixelAt(longitude: number, latitude: number): number {
    const lon = asNumber(longitude);
    const lat = asNumber(latitude);
    if (!(Math.abs(lat) <= 90 && Number.isFinite(lon))) return -1;
    const face = faceOf(toVector(lon, lat, POINT));
    this.map.toSquare(U, V);
    return this.cellUnder(face);
  }

  /** The cell that holds `pixel` at one depth less. */
  parent(pixel: number): number {
    if (this.side === 1) throw new ParameterError("the cells of depth 0 have no parents");
    return this.has(pixel) ? Math.floor(pixel / 4) : -1;
  }

  children(pixel: number): number[] {
    checkWhole("the children's depth", this.parameters.depth + 1, 1, MAX_DEPTH);
    return this.has(pixel) ? [0, 1, 2, 3].map((digit) => 4 * pixel + digit) : [];
  }

  /** Of the point (U, V) on a face's square. */
  private cellUnder(face: number): number {
    const { side } = this;
    return (
      face * side * side +
      interleave(
        clamp(Math.floor(((U[0] + 1) * side) / 2), 0, side - 1),
        clamp(Math.floor(((V[0] + 1) * side) / 2), 0, side - 1),
      )
    );
  }

  /** A column or a row may be one past the face: it is then folded onto the next. −1 if both are. */
  private cellAt(face: number, column: number, row: number): number {
    const [u, v] = [column, row].map((place) => (2 * place + 1) / this.side - 1);
    if (Math.abs(u) > 1 && Math.abs(v) > 1) return -1;
    const height = 2 - Math.max(1, Math.abs(u), Math.abs(v));
    return this.cellUnder(faceOf(onCube(face, clamp(u, -1, 1), clamp(v, -1, 1), height)));
  }

  /** [face, column, row]. */
  private pointOf(pixel: number): [number, number, number] {
    const within = pixel % (this.side * this.side);
    const high = Math.floor(within / 2 ** 32);
    return [
      (pixel - within) / (this.side * this.side),
      deinterleave(within >>> 0, high, 0),
      deinterleave(within >>> 0, high, 1),
    ];
  }

  /** The unit vector at a column and row. CSC's own inverse is 45″ out, so it is refined until it is exact. */
  private vectorAt(face: number, column: number, row: number): number[] {
    const [u, v] = [(2 * column) / this.side - 1, (2 * row) / this.side - 1];
    let [aimU, aimV, chi, psi] = [u, v, 0, 0];
    for (let step = 0; step < 8; step++) {
      [U[0], V[0]] = [aimU, aimV];
      this.map.toGnomonic(U, V);
      [chi, psi] = [U[0], V[0]];
      this.map.toSquare(U, V);
      if (Math.abs(u - U[0]) + Math.abs(v - V[0]) < 2e-15) break;
      [aimU, aimV] = [aimU + u - U[0], aimV + v - V[0]];
    }
    const scale = 1 / Math.sqrt(1 + chi * chi + psi * psi);
    return onCube(face, chi * scale, psi * scale, scale);
  }

  private outline(pixel: number, steps: number): number[][] {
    const [face, column, row] = this.pointOf(pixel);
    return Array.from({ length: 4 * steps }, (_, i) => {
      const [t, edge] = [(i % steps) / steps, Math.floor(i / steps)];
      return this.vectorAt(face, column + [t, 1, 1 - t, 0][edge], row + [0, t, 1, 1 - t][edge]);
    });
  }

  protected centerOf(pixel: number, out: PairOutput): void {
    const [face, column, row] = this.pointOf(pixel);
    fromVector(this.vectorAt(face, column + 0.5, row + 0.5), out);
  }

  /** CSC's areas are those of outlines with at least 128 points along a face. */
  protected override areaOf(pixel: number): number {
    if (this.map !== COBE) return super.areaOf(pixel);
    const [first, ...others] = this.outline(pixel, Math.max(1, 128 / this.side));
    return others.slice(1).reduce((total, point, i) => total + triangleArea(first, others[i], point), 0);
  }

  protected boundaryOf(pixel: number, steps: number): Pair[] {
    return this.outline(pixel, steps).map(pointOf);
  }

  protected neighborsOf(pixel: number): number[] {
    const [face, column, row] = this.pointOf(pixel);
    return [-1, 0, 1]
      .flatMap((j) => [-1, 0, 1].map((i) => this.cellAt(face, column + i, row + j)))
      .filter((cell) => cell >= 0 && cell !== pixel);
  }

  /** Bilinear. At a corner of the cube, the three cells share the weight of the fourth. */
  protected stencilAt(lon: number, lat: number): [number, number][] {
    const face = faceOf(toVector(lon, lat, POINT));
    this.map.toSquare(U, V);
    const [x, y] = [U[0], V[0]].map((each) => ((clamp(each, -1, 1) + 1) * this.side - 1) / 2);
    const [column, row] = [Math.floor(x), Math.floor(y)];
    const all = [0, 1].flatMap((j) =>
      [0, 1].map((i): [number, number] => [
        this.cellAt(face, column + i, row + j),
        (1 - Math.abs(x - column - i)) * (1 - Math.abs(y - row - j)),
      ]),
    );
    const spare = (all.find(([cell]) => cell < 0)?.[1] ?? 0) / 3;
    return all.filter(([cell]) => cell >= 0).map(([cell, weight]) => [cell, weight + spare]);
  }
}

export function quadCube(options: QuadCubeOptions): QuadCubeGrid {
  return new QuadCubeGrid(options);
}
