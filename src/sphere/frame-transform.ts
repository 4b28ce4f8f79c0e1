import {
  type ArrayPair,
  asFloat64,
  asNumber,
  commonLength,
  eachPoint,
  outputPair,
  type Pair,
  type PairOutput,
} from "../core/batch.ts";
import { ParameterError } from "../core/errors.ts";
import { wrap360 } from "./angles.ts";
import { splitAuthalic } from "./authalic-frame.ts";
import { type LatitudeChange, latitudesOf } from "./ellipsoid.ts";
import { unturned } from "./euler.ts";
import {
  describeFrame,
  type Frame,
  type FrameName,
  frameFor,
  isBareTurn,
  sameFrame,
  toFrame,
  UNKNOWN_FRAME,
} from "./frame.ts";
import { ellipticTerms, fromIcrs } from "./frame-matrices.ts";
import {
  applyMatrix3,
  fromVector,
  IDENTITY,
  type Matrix3,
  multiply,
  toVector,
  transpose,
} from "./matrix3.ts";
import { Turn } from "./turn.ts";

/** Adds or removes the elliptic terms. To first order, which is good to 1e-6 arcseconds. */
function aberrate(vector: Float64Array, terms: readonly number[], sign: number): void {
  const along = vector[0] * terms[0] + vector[1] * terms[1] + vector[2] * terms[2];
  for (let i = 0; i < 3; i++) vector[i] += sign * (terms[i] - along * vector[i]);
}

function turnedBy(matrix: Matrix3, given: readonly number[]): number[] {
  const vector = Float64Array.from(given);
  applyMatrix3(matrix, vector);
  return [...vector];
}

/** Takes (longitude, latitude) in degrees from one frame to another. */
export class FrameTransform {
  readonly from: Frame;
  readonly to: Frame;
  /** @internal */
  readonly isIdentity: boolean;
  /** @internal */
  readonly matrix: Matrix3 = IDENTITY;
  private readonly terms: readonly (number[] | undefined)[];
  /** Set unless the frames are the same, or one has elliptic terms. */
  private readonly turn: Turn | undefined;
  /** For an authalic frame: what is done to latitudes before the turn, and after it. */
  private readonly before: LatitudeChange | undefined;
  private readonly after: LatitudeChange | undefined;
  /** Whether only latitudes change, if anything does. */
  private readonly isUnturned: boolean;
  private readonly vector: Float64Array = new Float64Array(3);

  /** @internal */
  constructor(from: Frame, to: Frame) {
    this.from = from;
    this.to = to;
    this.isIdentity = sameFrame(from, to);
    const [[fromGeodetic, fromBody], [toGeodetic, toBody]] = [splitAuthalic(from), splitAuthalic(to)];
    this.isUnturned = sameFrame(fromGeodetic, toGeodetic);
    if (fromBody && !this.isIdentity) this.before = latitudesOf(fromBody).toGeodetic;
    if (toBody && !this.isIdentity) this.after = latitudesOf(toBody).toAuthalic;
    const [[fromBase, fromTurn], [toBase, toTurn]] = [unturned(from), unturned(to)];
    const isSameBase = sameFrame(fromBase, toBase);
    this.terms = [fromBase, toBase].map(({ name, equinox = 1950 }) =>
      name === "fk4" && !isSameBase ? ellipticTerms(equinox) : undefined,
    );
    if (this.isUnturned) return;
    const [source, target] = isSameBase ? [IDENTITY, IDENTITY] : [fromIcrs(fromBase), fromIcrs(toBase)];
    if (!source || !target)
      throw new ParameterError(
        `there is no conversion from the ${describeFrame(from)} frame to the ${describeFrame(to)} one`,
      );
    this.matrix = multiply(toTurn, target, transpose(source), transpose(fromTurn));
    // The elliptic terms are a vector, which turns with its frame.
    this.terms = this.terms.map((terms, i) => terms && turnedBy([fromTurn, toTurn][i], terms));
    if (!this.terms.some(Boolean)) this.turn = new Turn(this.matrix);
  }

  /** @internal Whether it keeps distances, which a change of latitudes does not quite. */
  get isRigid(): boolean {
    return !this.before && !this.after;
  }

  /** @internal Whether its matrix is all that it does. */
  get isRotation(): boolean {
    return this.isRigid && !this.terms.some(Boolean);
  }

  convert(lon: number, lat: number): Pair {
    const out: Pair = [NaN, NaN];
    this.convertInto(asNumber(lon), asNumber(lat), out);
    return out;
  }

  /** `out` may be the input arrays. */
  convertMany(lons: ArrayLike<number>, lats: ArrayLike<number>, out?: ArrayPair): ArrayPair {
    const result = outputPair(commonLength([lons, lats]), out);
    if (this.turn && this.isRigid) this.turn.applyMany(asFloat64(lons), asFloat64(lats), ...result);
    else eachPoint(this.convertInto.bind(this), asFloat64(lons), asFloat64(lats), result[0], result[1]);
    return result;
  }

  private convertInto(lon: number, lat: number, out: PairOutput): void {
    this.turnInto(lon, this.before ? this.before(lat) : lat, out);
    if (this.after) out[1] = this.after(out[1]);
  }

  private turnInto(lon: number, lat: number, out: PairOutput): void {
    if (this.isUnturned && Math.abs(lat) <= 90 && Number.isFinite(lon)) {
      out[0] = wrap360(lon);
      out[1] = lat;
      return;
    }
    if (this.turn) {
      this.turn.apply(lon, lat, out);
      return;
    }
    const { vector, terms } = this;
    toVector(lon, lat, vector);
    if (terms[0]) aberrate(vector, terms[0], -1);
    applyMatrix3(this.matrix, vector);
    if (terms[1]) aberrate(vector, terms[1], 1);
    fromVector(vector, out);
  }
}

/** Frames are objects, or names such as "icrs", "galactic", "ecliptic", "fk4", "fk5:1975" and "euler:10,20,30". */
export function frameTransform(from: Frame | FrameName, to: Frame | FrameName): FrameTransform {
  const source = isBareTurn(from) && !isBareTurn(to) ? frameFor(from, toFrame(to)) : toFrame(from);
  return new FrameTransform(source, frameFor(to, isBareTurn(from) ? UNKNOWN_FRAME : source));
}
