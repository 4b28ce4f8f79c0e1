import { clamp } from "../sphere/angles.ts";
import { COBE, type FaceMap, QUADRILATERAL, TANGENTIAL } from "./cube-faces.ts";
import type { CodedProjection } from "./definition.ts";
import { arctan, type Passes, sinCos, spare } from "./passes.ts";
import { define } from "./standard.ts";

/** Where each face lies in the plane, from face 1. */
export const FACE_OFFSETS: readonly (readonly [number, number])[] = [
  [0, 90],
  [0, 0],
  [90, 0],
  [180, 0],
  [270, 0],
  [0, -90],
];

/** Replaces each point with its gnomonic coordinates on the face that holds it. */
function toFaces(a: Float64Array, b: Float64Array, faces: Float64Array): void {
  const [sinPhi, cosPhi] = sinCos(0, a);
  const [sin, cos] = sinCos(1, b);
  for (let i = 0; i < a.length; i++) {
    const l = cos[i] * cosPhi[i];
    const m = cos[i] * sinPhi[i];
    const n = sin[i];
    const most = Math.max(Math.abs(l), Math.abs(m));
    if (n >= most || -n > most) {
      faces[i] = n > 0 ? 0 : 5;
      a[i] = m / Math.abs(n);
      b[i] = -l / n;
    } else {
      faces[i] = l === most ? 1 : m === most ? 2 : l === -most ? 3 : 4;
      a[i] = faces[i] === 1 || faces[i] === 3 ? m / l : -l / m;
      b[i] = n / most;
    }
  }
}

/** For each face, the vector (l, m, n) from (χ, ψ, 1), as three rows. */
export const AXES: Float64Array = Float64Array.from(
  [
    [0, -1, 0, 1, 0, 0, 0, 0, 1],
    [0, 0, 1, 1, 0, 0, 0, 1, 0],
    [-1, 0, 0, 0, 0, 1, 0, 1, 0],
    [0, 0, -1, -1, 0, 0, 0, 1, 0],
    [1, 0, 0, 0, 0, -1, 0, 1, 0],
    [0, 1, 0, 1, 0, 0, 0, 0, -1],
  ].flat(),
);

function fromFaces(a: Float64Array, b: Float64Array, faces: Float64Array): void {
  const [l, level] = [spare(0, a), spare(1, a)];
  for (let i = 0; i < a.length; i++) {
    const at = 9 * faces[i];
    const chi = a[i];
    l[i] = AXES[at] * chi + AXES[at + 1] * b[i] + AXES[at + 2];
    a[i] = AXES[at + 3] * chi + AXES[at + 5];
    b[i] = AXES[at + 7] * b[i] + AXES[at + 8];
    level[i] = Math.sqrt(l[i] * l[i] + a[i] * a[i]);
  }
  arctan(a, l);
  arctan(b, level);
}

function cube({ toSquare, toGnomonic }: FaceMap): Passes {
  const edge = 45 + 1e-12;
  return {
    forward(a, b): void {
      const faces = spare(6, a);
      toFaces(a, b, faces);
      toSquare(a, b);
      for (let i = 0; i < a.length; i++) {
        const offset = FACE_OFFSETS[faces[i]];
        a[i] = offset[0] + 45 * clamp(a[i], -1, 1);
        b[i] = offset[1] + 45 * clamp(b[i], -1, 1);
      }
    },
    inverse(a, b): void {
      const faces = spare(6, a);
      for (let i = 0; i < a.length; i++) {
        const x = a[i];
        const y = b[i];
        const inside =
          Math.abs(x) <= edge ? Math.abs(y) <= 90 + edge : Math.abs(x) <= 270 + edge && Math.abs(y) <= edge;
        // Faces 2 to 4 may lie on either side of face 1.
        const east = x < -edge ? x + 360 : x;
        const face = !inside
          ? 1
          : Math.abs(y) > edge
            ? y > 0
              ? 0
              : 5
            : clamp(Math.ceil((east + 45) / 90), 1, 4);
        faces[i] = face;
        a[i] = inside ? (east - FACE_OFFSETS[face][0]) / 45 : NaN;
        b[i] = (y - FACE_OFFSETS[face][1]) / 45;
      }
      toGnomonic(a, b);
      fromFaces(a, b, faces);
    },
  };
}

export const CUBES: readonly CodedProjection[] = [
  define("TSC", [0, 0], [], () => cube(TANGENTIAL)),
  define("CSC", [0, 0], [], () => cube(COBE)),
  define("QSC", [0, 0], [], () => cube(QUADRILATERAL)),
];
