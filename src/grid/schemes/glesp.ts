// Gauss–Legendre sky pixelization: Verkhodanov & Doroshkevich 2013, section 4.1.
import { checkKeys, checkWhole } from "../../core/check.ts";
import { ParameterError } from "../../core/errors.ts";
import { DEGREES } from "../../sphere/angles.ts";
import { BandGrid, type Bands, latitudeBelow } from "./bands.ts";
import { type GaussLegendre, gaussLegendre, MAX_NODES } from "./gauss-legendre.ts";

export interface GlespOptions {
  rings: number;
  /** "equal", the default, for cells of nearly equal area; "full" for 2·rings cells in every ring; or each ring's own. */
  lengths?: "equal" | "full" | ArrayLike<number> | string;
}

/** The review's count of cells in a ring lacks a factor dθ; this has it. */
function nearlyEqual({ colatitudes }: GaussLegendre): Float64Array {
  const middle = Math.floor((colatitudes.length - 1) / 2);
  const height = (colatitudes[middle + 1] - colatitudes[middle - 1]) / 2;
  const longest = Math.round((2 * Math.PI) / height);
  return colatitudes.map((theta) => Math.round(longest * Math.sin(theta)));
}

/** Each band has the area of its node's weight, so a sum over cells by area is the Gauss quadrature. */
function glespBands({ colatitudes, weights }: GaussLegendre, lengths: Float64Array): Bands {
  const count = weights.length;
  const [edges, latitudes] = [new Float64Array(count + 1), new Float64Array(count)];
  for (let row = 0, north = 0; 2 * row < count; north += weights[row++]) {
    edges[row] = latitudeBelow(north, 2);
    edges[count - row] = -edges[row];
    latitudes[count - 1 - row] = colatitudes[row] * DEGREES - 90;
    latitudes[row] = 90 - colatitudes[row] * DEGREES;
  }
  return { edges, latitudes, lengths, shift: 0 };
}

export class GlespGrid extends BandGrid {
  readonly name: "glesp" = "glesp";
  /** Lengths that follow neither rule are here as text, with spaces between them. */
  readonly parameters: Readonly<{ rings: number; lengths: string }>;
  readonly quadrature: GaussLegendre;

  /** @internal */
  constructor(options: GlespOptions) {
    checkKeys("glesp", options, ["rings", "lengths"]);
    const rings = checkWhole("rings", options.rings, 3, MAX_NODES);
    const quadrature = gaussLegendre(rings);
    const rules = new Map([
      ["equal", nearlyEqual(quadrature)],
      ["full", new Float64Array(rings).fill(2 * rings)],
    ]);
    const given = options.lengths ?? "equal";
    const lengths =
      typeof given === "string"
        ? (rules.get(given.toLowerCase()) ?? Float64Array.from(given.split(" "), Number))
        : Float64Array.from(given);
    if (lengths.length !== rings)
      throw new ParameterError(`lengths must be equal, full, or ${rings} numbers, one for each ring`);
    for (const length of lengths) checkWhole("the length of a ring", length, 3, 2 ** 20);
    super(glespBands(quadrature, lengths));
    const rule = [...rules].find(([, each]) => each.every((length, row) => length === lengths[row]));
    this.parameters = Object.freeze({ rings, lengths: rule?.[0] ?? lengths.join(" ") });
    this.quadrature = quadrature;
  }
}

export function glesp(options: GlespOptions): GlespGrid {
  return new GlespGrid(options);
}
