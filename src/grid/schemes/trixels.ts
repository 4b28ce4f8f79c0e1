// The Hierarchical Triangular Mesh of Szalay et al. 2005: an octahedron whose triangles are cut at their edges' middles.
import { asNumber } from "../../core/batch.ts";
import { checkWhole } from "../../core/check.ts";
import { ParameterError } from "../../core/errors.ts";
import { shown } from "../../core/text.ts";
import { leftOf, type Vector, vectorOf } from "./vectors.ts";

/** The deepest level whose identifiers fit in 64 bits. */
const MAX_ID_DEPTH = 30;
const [NORTH, X, Y, MINUS_X, MINUS_Y, SOUTH] = [
  [0, 0, 1],
  [1, 0, 0],
  [0, 1, 0],
  [-1, 0, 0],
  [0, -1, 0],
  [0, 0, -1],
];
/** S0 to S3, then N0 to N3, each counterclockwise. */
const ROOTS = [
  [X, SOUTH, Y],
  [Y, SOUTH, MINUS_X],
  [MINUS_X, SOUTH, MINUS_Y],
  [MINUS_Y, SOUTH, X],
  [X, NORTH, MINUS_Y],
  [MINUS_Y, NORTH, MINUS_X],
  [MINUS_X, NORTH, Y],
  [Y, NORTH, X],
];

function setMiddle(out: Float64Array, a: Float64Array, b: Float64Array): void {
  const x = a[0] + b[0];
  const y = a[1] + b[1];
  const z = a[2] + b[2];
  const scale = 1 / Math.sqrt(x * x + y * y + z * z);
  out[0] = x * scale;
  out[1] = y * scale;
  out[2] = z * scale;
}

/** Goes down the tree. Each walk overwrites the last. */
export class Walker {
  /** The root, then the child taken at each level. */
  readonly path: Uint8Array = new Uint8Array(MAX_ID_DEPTH + 1);
  private readonly work: Float64Array[] = Array.from({ length: 6 }, () => new Float64Array(3));

  /** Follows `path`, or with a point finds it. A point on an edge goes to the first trixel that touches it. */
  walk(depth: number, point?: Vector): Float64Array[] {
    const { path } = this;
    let [v0, v1, v2, w0, w1, w2] = this.work;
    if (point) {
      const quarter = point[0] >= 0 ? (point[1] >= 0 ? 0 : 3) : point[1] >= 0 ? 1 : 2;
      path[0] = point[2] <= 0 ? quarter : 7 - quarter;
    }
    for (let axis = 0, root = ROOTS[path[0]]; axis < 3; axis++) {
      v0[axis] = root[0][axis];
      v1[axis] = root[1][axis];
      v2[axis] = root[2][axis];
    }
    for (let level = 1; level <= depth; level++) {
      setMiddle(w0, v1, v2);
      setMiddle(w1, v0, v2);
      setMiddle(w2, v0, v1);
      if (point)
        path[level] =
          leftOf(w2, w1, point) >= 0
            ? 0
            : leftOf(w0, w2, point) >= 0
              ? 1
              : leftOf(w1, w0, point) >= 0
                ? 2
                : 3;
      // The child's corners come first; the other three arrays are free again.
      const child = path[level];
      const a = v0;
      const b = v1;
      const c = v2;
      v0 = child === 0 ? a : child === 1 ? b : child === 2 ? c : w0;
      v1 = child === 0 ? w2 : child === 1 ? w0 : w1;
      v2 = child === 0 ? w1 : child === 2 ? w0 : w2;
      w0 = child === 0 ? w0 : a;
      w1 = child === 1 ? w1 : b;
      w2 = child === 2 ? w2 : c;
    }
    return [v0, v1, v2];
  }
}

export const WALKER: Walker = new Walker();

/** The 64-bit identifier of the trixel that holds a point, down to depth 30; −1 for a point not on the sphere. */
export function htmIdAt(longitude: number, latitude: number, depth: number): bigint {
  const lon = asNumber(longitude);
  const lat = asNumber(latitude);
  checkWhole("depth", depth, 0, MAX_ID_DEPTH);
  if (!(Math.abs(lat) <= 90 && Number.isFinite(lon))) return -1n;
  WALKER.walk(depth, vectorOf(lon, lat));
  return WALKER.path.subarray(0, depth + 1).reduce((id, digit) => 4n * id + BigInt(digit), 2n);
}

/** Such as "N012". */
export function htmName(id: bigint | number): string {
  const digits = typeof id === "bigint" || Number.isSafeInteger(id) ? id.toString(4) : "";
  if (!/^[23][0-3]{1,31}$/.test(digits)) throw new ParameterError(`${id} is not the identifier of a trixel`);
  return (digits[0] === "2" ? "S" : "N") + digits.slice(1);
}

export function htmId(name: string): bigint {
  if (!/^[NS][0-3]{1,31}$/i.test(name))
    throw new ParameterError(`expected the name of a trixel, such as N012, got ${shown(name)}`);
  return [...name.slice(1)].reduce((id, digit) => 4n * id + BigInt(digit), /^N/i.test(name) ? 3n : 2n);
}
