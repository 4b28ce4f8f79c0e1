// Any inputs to one coverage.

import { checkChoice, checkKeys } from "../core/check.ts";
import { ParameterError } from "../core/errors.ts";
import { type Notice, notice } from "../core/notice.ts";
import { type ProgressOptions, stage } from "../core/progress.ts";
import { OPEN_KEYS, type OpenMapOptions } from "../formats/format.ts";
import { withSelection } from "../formats/selection.ts";
import { checkOrder, DEEPEST } from "../grid/orders.ts";
import { usualOrder } from "../region/border-length.ts";
import { OPPOSITE_MODES } from "../region/combined.ts";
import { Moc } from "../region/moc/moc.ts";
import { REGION_MODES, Region, type RegionMode } from "../region/region.ts";
import { namesShape } from "../region/text/recognize.ts";
import { geodeticFrame } from "../sphere/authalic-frame.ts";
import { bodyName, type EllipsoidLike, toEllipsoid } from "../sphere/ellipsoid.ts";
import { unturned } from "../sphere/euler.ts";
import { describeFrame, type Frame, type FrameName, frameFor, sameFrame, toFrame } from "../sphere/frame.ts";
import { fromIcrs } from "../sphere/frame-matrices.ts";
import { refuseOptions } from "./choices.ts";
import type { RegionInput } from "./inputs.ts";
import { regionOf, type ThresholdOptions } from "./region-of.ts";

export type Combination = "union" | "intersection" | "difference";

export interface MocOptions extends OpenMapOptions, ThresholdOptions, ProgressOptions {
  /** Default: that of the finest input, and for a shape one that traces it to about 0.1% of its area. */
  order?: number;
  /** Which cells count on the border. Default "overlap", which misses none. */
  mode?: RegionMode;
  /** Default "union". A difference is the first without the others. */
  combine?: Combination;
  /** Gives all that the combination leaves. */
  complement?: boolean;
  /** Default: the ICRS, as the standard asks, unless the inputs are not of the sky. */
  frame?: Frame | FrameName;
  /** What the cells are on. Default "sphere", as the standard asks. */
  ellipsoid?: EllipsoidLike;
}

const OWN_KEYS =
  "order mode combine complement frame ellipsoid above below credible column kind onProgress".split(" ");
const ICRS: Frame = { name: "icrs" };
/** Cells of this order are 40 times as wide as the distance from FK5 J2000 to the ICRS. */
const RELABELED_ORDER = 17;
/** A MOC that changes its frame gets so many more orders, to keep its shape. */
const FINER_WHEN_TURNED = 2;

function frameOfResult(regions: readonly Region[], asked: MocOptions["frame"]): Frame | undefined {
  const own = regions.find(({ frame }) => frame)?.frame;
  if (asked !== undefined) return own ? frameFor(asked, own) : toFrame(asked);
  return own && fromIcrs(unturned(own)[0]) ? ICRS : own && geodeticFrame(own);
}

function relabeled(region: Region, frame: Frame | undefined): Region {
  const isNearlyIcrs =
    region.frame?.name === "fk5" && region.frame.equinox === 2000 && frame?.name === "icrs";
  return region instanceof Moc && isNearlyIcrs && region.order <= RELABELED_ORDER
    ? new Moc(region.keys, region.order, frame, region.ellipsoid)
    : region;
}

function isTurned(region: Region, frame: Frame | undefined): boolean {
  return Boolean(region.frame && frame && !sameFrame(region.frame, frame));
}

function changesBody(region: Region, { ellipsoid }: MocOptions): region is Moc {
  return region instanceof Moc && bodyName(region.ellipsoid) !== bodyName(toEllipsoid(ellipsoid));
}

/** Whether a MOC's cells are not those of the result. */
function isTraced(region: Region, frame: Frame | undefined, options: MocOptions): boolean {
  return region instanceof Moc && (isTurned(region, frame) || changesBody(region, options));
}

function bodyWarnings(regions: readonly Region[], options: MocOptions): Notice[] {
  const own = regions.find((region) => changesBody(region, options))?.ellipsoid;
  if (!own || options.ellipsoid !== undefined) return [];
  const name = bodyName(own);
  return [
    notice(
      "default-chosen",
      (terms) =>
        `a MOC is on a sphere, so the cells on ${name} are traced by finer ones; ${terms.option("ellipsoid", name)} keeps them`,
    ),
  ];
}

function orderOf(region: Region, frame: Frame | undefined, options: MocOptions): number {
  if (!(region instanceof Moc)) return usualOrder(region);
  return Math.min(region.order + (isTraced(region, frame, options) ? FINER_WHEN_TURNED : 0), DEEPEST);
}

function turnWarnings(regions: readonly Region[], frame: Frame | undefined, options: MocOptions): Notice[] {
  const own = regions.find((region) => region instanceof Moc && isTurned(region, frame))?.frame;
  if (!own || options.frame !== undefined) return [];
  return [
    notice(
      "default-chosen",
      (terms) =>
        `a MOC is in the ICRS, so the ${describeFrame(own)} cells are traced by finer ones; ${terms.option("frame")} keeps another frame`,
    ),
  ];
}

function checkMocOptions(inputs: readonly RegionInput[], options: MocOptions): void {
  checkKeys("toMoc", options, [...OWN_KEYS, ...OPEN_KEYS]);
  if (inputs.length === 0) throw new ParameterError("give at least one input");
  if (options.order !== undefined) checkOrder(options.order);
  if (options.credible !== undefined)
    refuseOptions(options, ["above", "below"], (terms) => `cannot go with ${terms.option("credible")}`);
  if (inputs.every((input) => input instanceof Region || namesShape(input)))
    refuseOptions(options, ["above", "below", "credible", "column"], () => "needs a map among the inputs");
}

/** The coverage of shapes, MOCs, maps, images or catalogues. It is what `hpx region` writes. */
export async function toMoc(
  input: RegionInput | readonly RegionInput[],
  options: MocOptions = {},
): Promise<Moc> {
  const inputs: readonly RegionInput[] = Array.isArray(input) ? input : [input];
  checkMocOptions(inputs, options);
  const mode = checkChoice("mode", options.mode ?? "overlap", REGION_MODES);
  const combine = checkChoice("combine", options.combine ?? "union", ["union", "intersection", "difference"]);
  const usual = toFrame(options.assumeFrame ?? options.frame ?? ICRS);
  const given: Region[] = [];
  await withSelection(options, async (shared) => {
    for (const [i, each] of inputs.entries()) {
      const onProgress = stage(options.onProgress, i / inputs.length, (i + 1) / inputs.length);
      const region = await regionOf(each, usual, { ...shared, onProgress });
      given.push(options.assumeFrame === undefined ? region : region.assuming(usual));
    }
  });
  const frame = frameOfResult(given, options.frame);
  const regions = given.map((region) => relabeled(region, frame));
  const mocs = regions.map((region, i) => {
    // What is taken away must err the other way.
    const isTaken = (combine === "difference" && i > 0) !== Boolean(options.complement);
    // Overlap would swell cells that are only traced in another frame.
    const own = options.mode === undefined && isTraced(region, frame, options) ? "center" : mode;
    return Moc.fromRegion(region, options.order ?? orderOf(region, frame, options), {
      mode: isTaken ? OPPOSITE_MODES[own] : own,
      frame,
      ellipsoid: options.ellipsoid ?? "sphere",
    });
  });
  const whole = mocs.reduce((all, moc) => all[combine](moc));
  const warnings = [
    ...given.flatMap((region) => region.warningDetails),
    ...turnWarnings(regions, frame, options),
    ...bodyWarnings(regions, options),
  ];
  return (options.complement ? whole.complement() : whole).withWarnings(warnings);
}
