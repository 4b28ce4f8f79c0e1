import { asFloat64, commonLength, outputArray } from "../../core/batch.ts";
import { checkChoice, checkKeys } from "../../core/check.ts";
import { ParameterError } from "../../core/errors.ts";
import { shown } from "../../core/text.ts";
import { checkOrder, DEEPEST } from "../../grid/orders.ts";
import { authalicFrame } from "../../sphere/authalic-frame.ts";
import {
  authalicMany,
  bodyName,
  type Ellipsoid,
  type Latitudes,
  latitudesOn,
  toEllipsoid,
} from "../../sphere/ellipsoid.ts";
import { describeFrame, type Frame, sameFrame, UNKNOWN_FRAME } from "../../sphere/frame.ts";
import { type BodyOptions, type CellsInOptions, keysAtOrder } from "../cells-in.ts";
import { numbersAtOrder, roundedKeys, sizeOfKeys, WHOLE_SKY } from "../keys.ts";
import type { Outline } from "../outline.ts";
import {
  checkRegion,
  frameOf,
  REGION_MODES,
  Region,
  type RegionMode,
  type RegionOptions,
  type Selector,
} from "../region.ts";
import { complementOf, differenceOf, intersectionOf, isInRuns, type Runs, unionOf } from "../runs.ts";
import { borderEdges } from "./border.ts";
import { type MocFitsOptions, mocToFits } from "./fits.ts";
import { type MocFeature, mocToGeoJson } from "./geojson.ts";
import { KeyIndex } from "./key-index.ts";
import {
  eachKeyChunk,
  keyAtPoint,
  keysOfCells,
  keysOfPoints,
  keysOfRanges,
  keysOfUniq,
  uniqOfKeys,
} from "./lists.ts";
import { runsOfMoc } from "./on-grid.ts";
import { mocToAscii, mocToJson, readMocText } from "./text.ts";

const INDEXES = new WeakMap<Runs, KeyIndex>();

type Integers = ArrayLike<number | bigint>;

function frameAndBody(
  owner: string,
  options: RegionOptions & BodyOptions,
): [Frame | undefined, Ellipsoid | undefined] {
  return [frameOf(owner, options, ["ellipsoid"]), toEllipsoid(options.ellipsoid)];
}

/** A multi-order coverage: any set of NESTED HEALPix cells, down to order 29. It never changes. */
export class Moc extends Region {
  /** No cell of it is finer than this. */
  readonly order: number;
  /** @internal */
  readonly keys: Runs;
  /** What its cells are on; undefined for a sphere. Its points and outline are in geodetic latitude. */
  readonly ellipsoid: Ellipsoid | undefined;
  private readonly latitudes: Latitudes;

  /** @internal */
  constructor(keys: Runs, order: number, frame: Frame | undefined, ellipsoid?: Ellipsoid) {
    super(frame);
    this.ellipsoid = ellipsoid;
    this.latitudes = latitudesOn(ellipsoid);
    this.keys = keys;
    this.order = order;
  }

  /** By default, the cells that overlap the region. */
  static fromRegion(region: Region, order: number, options: CellsInOptions & BodyOptions = {}): Moc {
    const frame = frameOf("Moc.fromRegion", options, ["mode", "ellipsoid"]) ?? checkRegion(region).frame;
    const ellipsoid = toEllipsoid(
      options.ellipsoid ?? (region instanceof Moc ? region.ellipsoid : undefined),
    );
    return new Moc(
      keysAtOrder(order, region, { mode: options.mode ?? "overlap", frame }, ellipsoid),
      order,
      frame,
      ellipsoid,
    );
  }

  /** A point that is not on the sphere is passed over. */
  static fromPoints(
    lons: ArrayLike<number>,
    lats: ArrayLike<number>,
    order: number,
    options: RegionOptions & BodyOptions = {},
  ): Moc {
    const [frame, ellipsoid] = frameAndBody("Moc.fromPoints", options);
    return new Moc(
      keysOfPoints(lons, authalicMany(lats, ellipsoid), checkOrder(order)),
      order,
      frame,
      ellipsoid,
    );
  }

  /** From NESTED numbers, in any order. */
  static fromCells(cells: Integers, order: number, options: RegionOptions & BodyOptions = {}): Moc {
    return new Moc(keysOfCells(cells, checkOrder(order)), order, ...frameAndBody("Moc.fromCells", options));
  }

  /** From start, end, start, end…, as `rangesAtOrder` gives them. */
  static fromRanges(ranges: Integers, order: number, options: RegionOptions & BodyOptions = {}): Moc {
    return new Moc(
      keysOfRanges(ranges, checkOrder(order)),
      order,
      ...frameAndBody("Moc.fromRanges", options),
    );
  }

  static fromUniq(uniq: Integers, options: RegionOptions & BodyOptions = {}): Moc {
    return new Moc(...keysOfUniq(uniq), ...frameAndBody("Moc.fromUniq", options));
  }

  /** From the ASCII or the JSON form. */
  static parse(text: string, options: RegionOptions & BodyOptions = {}): Moc {
    return new Moc(...readMocText(text), ...frameAndBody("Moc.parse", options));
  }

  get isEmpty(): boolean {
    return this.keys.length === 0;
  }

  get skyFraction(): number {
    return sizeOfKeys(this.keys) / (12 * 4 ** DEEPEST);
  }

  /** In steradians. */
  get area(): number {
    return 4 * Math.PI * this.skyFraction;
  }

  union(other: Moc): Moc {
    return this.joined(other, unionOf);
  }

  intersection(other: Moc): Moc {
    return this.joined(other, intersectionOf);
  }

  difference(other: Moc): Moc {
    return this.joined(other, differenceOf);
  }

  complement(): Moc {
    return new Moc(complementOf(this.keys, WHOLE_SKY[1]), this.order, this.frame, this.ellipsoid);
  }

  /** At a coarser order. By default it keeps every cell that it touches. */
  degrade(order: number, options: { mode?: RegionMode } = {}): Moc {
    checkKeys("degrade", options, ["mode"]);
    const mode = checkChoice("mode", options.mode ?? "overlap", REGION_MODES);
    return checkOrder(order) >= this.order
      ? this
      : new Moc(roundedKeys(this.keys, order, mode), order, this.frame, this.ellipsoid);
  }

  /** Whether the two cover the same cells. */
  equals(other: Moc): boolean {
    this.frameWith(other);
    return this.keys.length === other.keys.length && this.keys.every((key, i) => key === other.keys[i]);
  }

  override containsMany(lons: ArrayLike<number>, lats: ArrayLike<number>, out?: Uint8Array): Uint8Array {
    const answers = outputArray<Uint8Array>(Uint8Array, commonLength([lons, lats]), out);
    const index = INDEXES.get(this.keys) ?? new KeyIndex(this.keys);
    INDEXES.set(this.keys, index);
    eachKeyChunk(asFloat64(lons), authalicMany(lats, this.ellipsoid), (keys, start) =>
      index.find(keys, answers.subarray(start)),
    );
    return answers;
  }

  /** Start, end, start, end…, as NESTED numbers of its own order. */
  ranges(): BigInt64Array {
    return numbersAtOrder(this.keys, this.order);
  }

  /** The UNIQ numbers of its fewest cells, rising. */
  uniq(): BigInt64Array {
    return uniqOfKeys(this.keys);
  }

  toAscii(): string {
    return mocToAscii(this.keys, this.order);
  }

  /** As text, since JavaScript's own JSON loses numbers past 2^53. */
  toJson(): string {
    return mocToJson(this.keys, this.order);
  }

  toFits(options: MocFitsOptions = {}): Uint8Array<ArrayBuffer> {
    return mocToFits(
      this.keys,
      this.order,
      authalicFrame(this.frame ?? UNKNOWN_FRAME, this.ellipsoid),
      options,
    );
  }

  /** Its outline, as RFC 7946 has it: counterclockwise, and cut at ±180. */
  toGeoJson(): MocFeature {
    return mocToGeoJson(this.keys, this.order, this.frame, this.latitudes.toGeodetic);
  }

  /** @internal */
  holds(lon: number, lat: number): boolean {
    return isInRuns(this.keys, keyAtPoint(lon, this.latitudes.toAuthalic(lat)));
  }

  /** @internal */
  outline(): Outline {
    return { region: this, edges: borderEdges(this.keys, this.latitudes.toGeodetic) };
  }

  /** @internal */
  override onEllipsoid(ellipsoid: Ellipsoid | undefined): Moc {
    return new Moc(this.keys, this.order, this.frame, ellipsoid).withWarnings(this.warningDetails);
  }

  /** @internal */
  override runsOn(selector: Selector, mode: RegionMode): Runs {
    const sharesBody = bodyName(selector.ellipsoid) === bodyName(this.ellipsoid);
    return (sharesBody ? runsOfMoc(this.keys, selector, mode) : undefined) ?? super.runsOn(selector, mode);
  }

  private frameWith(other: Moc): Frame | undefined {
    if (!(other instanceof Moc))
      throw new ParameterError(`expected a Moc, got ${shown(other)}; Moc.fromRegion makes one of a shape`);
    if (bodyName(this.ellipsoid) !== bodyName(other.ellipsoid))
      throw new ParameterError(
        `one MOC is on ${bodyName(this.ellipsoid)} and the other on ${bodyName(other.ellipsoid)}; Moc.fromRegion with an ellipsoid converts one`,
        { code: "inputs-differ" },
      );
    if (!this.frame || !other.frame || sameFrame(this.frame, other.frame)) return this.frame ?? other.frame;
    throw new ParameterError(
      `one MOC is ${describeFrame(this.frame)} and the other ${describeFrame(other.frame)}; Moc.fromRegion with a frame converts one`,
      { code: "inputs-differ" },
    );
  }

  private joined(other: Moc, join: (a: Runs, b: Runs) => Runs): Moc {
    const frame = this.frameWith(other);
    return new Moc(join(this.keys, other.keys), Math.max(this.order, other.order), frame, this.ellipsoid);
  }
}
