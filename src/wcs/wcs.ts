import { asNumber, commonLength, outputArray } from "../core/batch.ts";
import { checkKeys } from "../core/check.ts";
import { DataError, ParameterError } from "../core/errors.ts";
import { shown } from "../core/text.ts";
import { Header } from "../fits/header.ts";
import { type HeaderLike, toHeader } from "../fits/header-input.ts";
import type { Projection } from "../projection/projection.ts";
import type { Frame } from "../sphere/frame.ts";
import type { Axis, Description, Distortion, Matrix, PixelDistortion } from "./description.ts";
import { FileHeader, type Reading, readingOf } from "./file-header.ts";
import { applyMatrix, invertMatrix } from "./matrix.ts";
import { plateHeader } from "./plate.ts";
import { readDescription } from "./read.ts";
import { sipOf } from "./read-distortion.ts";
import { SkyTransform } from "./sky.ts";
import { descriptionCards } from "./write.ts";

export interface WcsOptions {
  /** The letter of an alternate description, A to Z. */
  alt?: string;
  /** False leaves every distortion out. */
  distortion?: boolean;
}

/** A plate solution that differs from the standard cards by more than this was left over from another image. */
const PLATE_MISMATCH_PIXELS = 20;

/** A DSS plate solution refines the standard cards, unless it contradicts them. */
function withPlate(header: Header, plateCards: Header, reading: Reading): Wcs {
  const plate = new Wcs(readDescription(plateCards, "", reading));
  const noted = ({ description }: Wcs, fate: string): Wcs =>
    new Wcs({
      ...description,
      warnings: [...description.warnings, `the DSS plate solution (AMDX1, …) is ${fate}`],
    });
  const standard = header.has("CTYPE1") ? new Wcs(readDescription(header, "", reading)) : undefined;
  if (!reading.distortion) return standard?.sky ? standard : plate;
  if (standard?.sky && standard.axes.length === plate.axes.length) {
    const corners = [0, 1].map((share) =>
      plate.axes.map((_, i) => share * (plate.description.shape?.[i] ?? 100)),
    );
    const misses = corners.flatMap((pixel) =>
      standard.worldToPixel(plate.pixelToWorld(pixel)).map((value, i) => Math.abs(value - pixel[i])),
    );
    const miss = Math.round(Math.max(...misses));
    if (!(miss <= PLATE_MISMATCH_PIXELS))
      return noted(
        standard,
        `not applied: it is ${miss} pixels from the standard cards, so it is out of date`,
      );
  }
  return noted(plate, "read as a TPV distortion");
}

/** Points worked on at once: every stage finds them in the cache. */
const CHUNK = 1024;

/** Changes `inputs` as it likes, and fills `outputs`. */
type Step = (inputs: readonly Float64Array[], outputs: readonly Float64Array[]) => void;

/** A FITS world coordinate system. Pixels count from 0; celestial coordinates are degrees. */
export class Wcs {
  readonly axes: readonly Axis[];
  /** The CD matrix, however the header gave it. */
  readonly matrix: Matrix;
  /** Indices of the [longitude, latitude] axes. This and the next two are undefined without such axes. */
  readonly celestialAxes: readonly [number, number] | undefined;
  readonly projection: Projection | undefined;
  readonly frame: Frame | undefined;
  /** The distortion that is applied, if any. It is "lookup" where there are only tables. */
  readonly distortion: Distortion["name"] | "lookup" | undefined;
  /** What was repaired or left out in reading the header. */
  readonly warnings: readonly string[];
  /** @internal */
  readonly description: Description;
  /** @internal */
  readonly sky: SkyTransform | undefined;
  private readonly pixelDistortion: PixelDistortion | undefined;
  private readonly inverse: Matrix;
  private readonly referencePixel: number[];
  /** What the matrix gives at the reference pixel: CRVAL, or plane coordinates for the celestial pair. */
  private readonly referenceValue: number[];
  private readonly work: Float64Array[];
  private readonly point: [Float64Array[], Float64Array[]];

  /** @internal */
  constructor(description: Description) {
    const { axes, matrix, celestial } = description;
    const inverse = invertMatrix(matrix);
    if (!inverse) throw new DataError("the CD matrix is singular");
    this.description = description;
    this.axes = axes;
    this.matrix = matrix;
    this.inverse = inverse;
    this.celestialAxes = celestial && [celestial.lon, celestial.lat];
    this.projection = celestial?.projection;
    this.frame = celestial?.frame;
    this.warnings = description.warnings;
    this.sky = celestial && new SkyTransform(description, celestial);
    this.distortion = celestial?.distortion?.name ?? (celestial?.lookup && "lookup");
    const sip = celestial && sipOf(axes, celestial);
    this.pixelDistortion = celestial?.lookup?.around(sip) ?? sip;
    this.referencePixel = axes.map(({ crpix }) => crpix - 1);
    this.referenceValue = axes.map(({ crval, computable }, i) =>
      computable ? (this.sky?.offset[this.celestialAxes?.indexOf(i) ?? -1] ?? crval) : NaN,
    );
    this.work = axes.map(() => new Float64Array(CHUNK));
    this.point = [axes.map(() => new Float64Array(1)), axes.map(() => new Float64Array(1))];
  }

  static fromHeader(header: HeaderLike, options: WcsOptions = {}): Wcs {
    checkKeys("Wcs.fromHeader", options, ["alt", "distortion"]);
    const alt = String(options.alt ?? "")
      .trim()
      .toUpperCase();
    if (!/^[A-Z]?$/.test(alt))
      throw new ParameterError(`alt must be a letter from A to Z, got ${shown(options.alt)}`);
    const cards = toHeader(header);
    const own = readingOf(cards);
    const reading = { ...own, distortion: options.distortion ?? own.distortion ?? true };
    const plate = alt ? undefined : plateHeader(cards, reading.distortion);
    return plate ? withPlate(cards, plate, reading) : new Wcs(readDescription(cards, alt, reading));
  }

  /** The cards of this system, as a primary description. Reading them gives the same numbers. */
  toHeader(): Header {
    const cards = descriptionCards(this.description);
    const lookup = this.sky?.celestial.lookup;
    return lookup ? new FileHeader(cards, { lookups: { "": lookup } }) : new Header(cards);
  }

  /** One number an axis, in the header's order. */
  pixelToWorld(pixel: ArrayLike<number>): number[] {
    return this.single(this.toWorld, pixel);
  }

  worldToPixel(world: ArrayLike<number>): number[] {
    return this.single(this.toPixel, world);
  }

  /** One array an axis. `out` may be the inputs. */
  pixelToWorldMany(pixels: readonly ArrayLike<number>[], out?: readonly Float64Array[]): Float64Array[] {
    return this.many(this.toWorld, pixels, out);
  }

  worldToPixelMany(world: readonly ArrayLike<number>[], out?: readonly Float64Array[]): Float64Array[] {
    return this.many(this.toPixel, world, out);
  }

  private toWorld(pixels: readonly Float64Array[], world: readonly Float64Array[]): void {
    this.pixelDistortion?.apply(pixels);
    applyMatrix(this.matrix, this.referencePixel, this.referenceValue, pixels, world);
    this.sky?.planeToSky(world);
  }

  private toPixel(world: readonly Float64Array[], pixels: readonly Float64Array[]): void {
    this.sky?.skyToPlane(world);
    applyMatrix(this.inverse, this.referenceValue, this.referencePixel, world, pixels);
    this.pixelDistortion?.undo(pixels);
  }

  private checkAxisCount(given: ArrayLike<unknown>): void {
    if (given?.length === this.axes.length) return;
    const names = this.axes.map(({ type }) => type || "untyped").join(", ");
    throw new ParameterError(
      `expected an array of ${this.axes.length} coordinates (${names}), got ${given?.length ?? shown(given)}`,
    );
  }

  private single(step: Step, coordinates: ArrayLike<number>): number[] {
    this.checkAxisCount(coordinates);
    const [inputs, outputs] = this.point;
    for (let i = 0; i < inputs.length; i++) inputs[i][0] = asNumber(coordinates[i]);
    step.call(this, inputs, outputs);
    return outputs.map((output) => output[0]);
  }

  private many(
    step: Step,
    arrays: readonly ArrayLike<number>[],
    out?: readonly Float64Array[],
  ): Float64Array[] {
    this.checkAxisCount(arrays);
    const length = commonLength(arrays);
    const results = this.axes.map((_, i) => outputArray(Float64Array, length, out?.[i]));
    for (let start = 0; start < length; start += CHUNK) {
      const count = Math.min(CHUNK, length - start);
      const inputs = arrays.map((array, i) => {
        const input = this.work[i].subarray(0, count);
        if (array instanceof Float64Array) input.set(array.subarray(start, start + count));
        else for (let k = 0; k < count; k++) input[k] = asNumber(array[start + k]);
        return input;
      });
      step.call(
        this,
        inputs,
        results.map((result) => result.subarray(start, start + count)),
      );
    }
    return results;
  }
}
