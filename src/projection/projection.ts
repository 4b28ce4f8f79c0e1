import type { BatchFunction } from "../core/batch.ts";
import {
  type ArrayPair,
  asFloat64,
  asNumber,
  commonLength,
  eachPoint,
  outputPair,
  type Pair,
  type PointFunction,
  setInvalid,
} from "../core/batch.ts";
import { wrap180 } from "../sphere/angles.ts";
import type { CodedProjection, ProjectionParameters } from "./definition.ts";

/** A projection with its parameters set. Degrees in and out; a point outside it gives NaN. */
export class Projection {
  readonly code: string;
  readonly parameters: ProjectionParameters;
  /** Native (φ0, θ0) of the reference point. */
  readonly origin: Readonly<Pair>;
  /** @internal */
  readonly forwardInto: PointFunction;
  /** @internal */
  readonly inverseInto: PointFunction;
  private readonly forwardBatch: BatchFunction | undefined;
  private readonly inverseBatch: BatchFunction | undefined;

  /** @internal */
  constructor(definition: CodedProjection, parameters: ProjectionParameters) {
    const { forward, inverse, forwardMany, inverseMany } = definition.create(parameters);
    this.code = definition.code;
    this.parameters = parameters;
    this.origin = typeof definition.origin === "function" ? definition.origin(parameters) : definition.origin;
    this.forwardBatch = forwardMany;
    this.inverseBatch = inverseMany;
    this.forwardInto = (phi, theta, out): void => {
      const wrapped = wrap180(phi);
      if (Math.abs(wrapped) <= 180 && Math.abs(theta) <= 90) forward(wrapped, theta, out);
      else setInvalid(out);
    };
    this.inverseInto = (x, y, out): void => {
      if (Math.abs(x) < Infinity && Math.abs(y) < Infinity) inverse(x, y, out);
      else setInvalid(out);
    };
  }

  /** Native longitude (any; it is wrapped) and latitude to [x, y]. */
  forward(phi: number, theta: number): Pair {
    const out: Pair = [NaN, NaN];
    this.forwardInto(asNumber(phi), asNumber(theta), out);
    return out;
  }

  /** Plane coordinates to [φ, θ], with φ in [-180, 180]. */
  inverse(x: number, y: number): Pair {
    const out: Pair = [NaN, NaN];
    this.inverseInto(asNumber(x), asNumber(y), out);
    return out;
  }

  /** `out` may be the input arrays. */
  forwardMany(phis: ArrayLike<number>, thetas: ArrayLike<number>, out?: ArrayPair): ArrayPair {
    return many(this.forwardInto, this.forwardBatch, phis, thetas, out);
  }

  /** `out` may be the input arrays. */
  inverseMany(xs: ArrayLike<number>, ys: ArrayLike<number>, out?: ArrayPair): ArrayPair {
    return many(this.inverseInto, this.inverseBatch, xs, ys, out);
  }
}

function many(
  single: PointFunction,
  batch: BatchFunction | undefined,
  a: ArrayLike<number>,
  b: ArrayLike<number>,
  out: ArrayPair | undefined,
): ArrayPair {
  const result = outputPair(commonLength([a, b]), out);
  if (batch) batch(asFloat64(a), asFloat64(b), result[0], result[1]);
  else eachPoint(single, asFloat64(a), asFloat64(b), result[0], result[1]);
  return result;
}
