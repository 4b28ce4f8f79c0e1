import type { Pair, PairOutput } from "../../core/batch.ts";
import { asNumber } from "../../core/batch.ts";
import { checkKeys, checkWhole } from "../../core/check.ts";
import { fromVector, toVector } from "../../sphere/matrix3.ts";
import { pointOf } from "../../sphere/vector.ts";
import { FACES, fromFace, toFace } from "./icosahedron.ts";
import { RinglessGrid } from "./ringless.ts";

/** A center, as a face and whole shares of its three corners. They sum to the steps along an edge. */
type Node = readonly [face: number, shares: readonly number[]];

/** One of the small triangles that meet at a center: its other corners, counterclockwise. */
interface Wedge {
  readonly face: number;
  readonly points: readonly (readonly number[])[];
  readonly from: number;
  readonly to: number;
}

const STEPS = [
  [1, -1, 0],
  [1, 0, -1],
  [0, 1, -1],
  [-1, 1, 0],
  [-1, 0, 1],
  [0, -1, 1],
];
const POINT = new Float64Array(3);

/** For the edge that runs counterclockwise from corner a to b, at 12a + b: its face, and the corner it faces. */
const EDGES = new Map(
  FACES.flatMap((corners, face) =>
    corners.map((_, k) => [12 * corners[(k + 1) % 3] + corners[(k + 2) % 3], [face, k]]),
  ),
);

/**
 * Tegmark 1996: 40r(r − 1) + 12 cells. Each face numbers its inner cells row by row from its apex, and then
 * the first half of each edge. The twelve pentagons, with 5/6 of a hexagon's area, come last.
 */
export class IcosahedralGrid extends RinglessGrid {
  readonly name: "icosahedral" = "icosahedral";
  readonly parameters: Readonly<{ resolution: number }>;
  readonly size: number;
  private readonly steps: number;
  private readonly perFace: number;
  private readonly perHalfEdge: number;

  /** @internal */
  constructor(options: { resolution: number }) {
    super();
    checkKeys("icosahedral", options, ["resolution"]);
    const resolution = checkWhole("resolution", options.resolution, 1, 2 ** 20);
    this.parameters = Object.freeze({ resolution });
    this.steps = 2 * resolution - 1;
    this.perHalfEdge = resolution - 1;
    this.perFace = 2 * resolution * (resolution - 1);
    this.size = 20 * this.perFace + 12;
  }

  get stencilSize(): number {
    return 3;
  }

  pixelAt(longitude: number, latitude: number): number {
    const lon = asNumber(longitude);
    const lat = asNumber(latitude);
    if (!(Math.abs(lat) <= 90 && Number.isFinite(lon))) return -1;
    const found = toFace(toVector(lon, lat, POINT));
    const node = [0, 0, 0];
    // The nearest node: the share that rounding moved most gives way.
    let worst = 0;
    for (let k = 0, most = 0; k < 3; k++) {
      const scaled = found[1][k] * this.steps;
      node[k] = (scaled + 0.5) | 0;
      if (Math.abs(node[k] - scaled) <= most) continue;
      worst = k;
      most = Math.abs(node[k] - scaled);
    }
    node[worst] += this.steps - node[0] - node[1] - node[2];
    return this.indexOf(found[0], node);
  }

  private indexOf(face: number, shares: readonly number[]): number {
    const { steps, perFace, perHalfEdge } = this;
    const row = steps - shares[0];
    const facing = shares.findIndex((share) => share <= 0);
    if (facing < 0) return face * perFace + ((row - 2) * (row - 1)) / 2 + shares[2] - 1;
    if (shares.includes(steps)) return 20 * perFace + FACES[face][shares.indexOf(steps)];
    const [start, end] = [(facing + 1) % 3, (facing + 2) % 3];
    const isOwn = shares[end] <= perHalfEdge;
    const [owner, edge] = isOwn
      ? [face, facing]
      : (EDGES.get(12 * FACES[face][end] + FACES[face][start]) as number[]);
    return (owner + 1) * perFace + (edge - 3) * perHalfEdge + shares[isOwn ? end : start] - 1;
  }

  private nodeOf(pixel: number): Node {
    const { steps, perFace, perHalfEdge } = this;
    if (pixel >= 20 * perFace) {
      const corner = pixel - 20 * perFace;
      const face = FACES.findIndex((corners) => corners.includes(corner));
      return [face, FACES[face].map((each) => (each === corner ? steps : 0))];
    }
    const [face, within] = [Math.floor(pixel / perFace), pixel % perFace];
    const onEdges = within - (perFace - 3 * perHalfEdge);
    if (onEdges >= 0) {
      const [edge, along] = [Math.floor(onEdges / perHalfEdge), (onEdges % perHalfEdge) + 1];
      return [face, [0, 1, 2].map((k) => [0, steps - along, along][(k - edge + 3) % 3])];
    }
    const row = Math.floor((Math.sqrt(1 + 8 * within) - 1) / 2) + 2;
    const place = within - ((row - 2) * (row - 1)) / 2 + 1;
    return [face, [steps - row, row - place, place]];
  }

  /** Counterclockwise around a cell's center, on every face that has it. */
  private wedgesOf(pixel: number): Wedge[] {
    const [own, shares] = this.nodeOf(pixel);
    const wedges = (shares.includes(0) ? [...FACES.keys()] : [own]).flatMap((face) => {
      const node = FACES[face].map((corner) => shares[FACES[own].indexOf(corner)] ?? 0);
      if (node[0] + node[1] + node[2] < this.steps) return [];
      return STEPS.flatMap((step, i): Wedge[] => {
        const others = [step, STEPS[(i + 1) % 6]].map((each) => node.map((share, k) => share + each[k]));
        if (others.flat().some((share) => share < 0)) return [];
        return [
          {
            face,
            points: [node, ...others],
            from: this.indexOf(face, others[0]),
            to: this.indexOf(face, others[1]),
          },
        ];
      });
    });
    const ordered = [wedges[0]];
    while (ordered.length < wedges.length)
      ordered.push(wedges.find(({ from }) => from === ordered[ordered.length - 1].to) as Wedge);
    return ordered;
  }

  protected centerOf(pixel: number, out: PairOutput): void {
    const [face, shares] = this.nodeOf(pixel);
    fromVector(
      fromFace(
        face,
        shares.map((share) => share / this.steps),
      ),
      out,
    );
  }

  protected override areaOf(pixel: number): number {
    return ((pixel < 20 * this.perFace ? 1 : 5 / 6) * 4 * Math.PI) / (this.size - 2);
  }

  /** Each edge runs from the middle of one wedge to that of the next, halfway between two centers. */
  protected boundaryOf(pixel: number, steps: number): Pair[] {
    const wedges = this.wedgesOf(pixel);
    return wedges.flatMap((wedge, k) =>
      Array.from({ length: steps }, (_, i) => {
        const isFirst = 2 * i <= steps;
        const { face, points } = isFirst ? wedge : wedges[(k + 1) % wedges.length];
        const far = Math.abs(steps - 2 * i) / (3 * steps);
        const weights = isFirst ? [(1 - far) / 2, far, (1 - far) / 2] : [(1 - far) / 2, (1 - far) / 2, far];
        return pointOf(
          fromFace(
            face,
            [0, 1, 2].map(
              (axis) => points.reduce((sum, point, p) => sum + weights[p] * point[axis], 0) / this.steps,
            ),
          ),
        );
      }),
    );
  }

  protected neighborsOf(pixel: number): number[] {
    return this.wedgesOf(pixel).map(({ from }) => from);
  }

  /** Linear in the small triangle that holds the point. */
  protected stencilAt(lon: number, lat: number): [number, number][] {
    const [face, shares] = toFace(toVector(lon, lat, POINT));
    // Drawn in from the face's edges, so that the triangle is one of its own.
    const scaled = shares.map((share) => (1e-14 + (1 - 3e-14) * share) * this.steps);
    const floors = scaled.map(Math.floor);
    const missing = this.steps - floors[0] - floors[1] - floors[2];
    if (missing % 3 === 0)
      return [
        [
          this.indexOf(
            face,
            floors.map((floor) => floor + missing / 3),
          ),
          1,
        ],
      ];
    return floors.map((floor, k) => [
      this.indexOf(
        face,
        floors.map((each, i) => each + Number((i === k) === (missing === 1))),
      ),
      missing === 1 ? scaled[k] - floor : 1 - (scaled[k] - floor),
    ]);
  }
}

export function icosahedral(options: { resolution: number }): IcosahedralGrid {
  return new IcosahedralGrid(options);
}
