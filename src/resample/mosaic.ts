import type { AbortOptions } from "../core/abort.ts";
import { checkChoice, checkKeys } from "../core/check.ts";
import { DataError, ParameterError } from "../core/errors.ts";
import type { Notice } from "../core/notice.ts";
import { distinct, headerNotices, notice } from "../core/notice.ts";
import type { ProgressOptions } from "../core/progress.ts";
import { briefGrid, type Grid } from "../grid/grid.ts";
import { type KindOptions, withChosenKinds } from "../map/choose-kinds.ts";
import type { Column } from "../map/column.ts";
import { describePositions } from "../map/further-axes.ts";
import { checkImage, prepareImage, type SkyImage } from "../map/sky-image.ts";
import type { SkyMap } from "../map/sky-map.ts";
import { isOddInU, isPolarized, statedConvention } from "../map/stokes.ts";
import { isCountUnit } from "../map/units.ts";
import { watchedImage } from "../map/watched.ts";
import { type Frame, type FrameName, frameFor, sameFrame, toFrame } from "../sphere/frame.ts";
import { separation } from "../sphere/matrix3.ts";
import { movedCircle } from "./cells-near.ts";
import { type ImageField, imageField } from "./field.ts";
import { checkMethod, METHODS, type Method } from "./methods.ts";
import type { Circle } from "./plane.ts";
import { Polarization } from "./polarization.ts";
import { cardsInFrame, recorded, treatmentsOf } from "./record.ts";
import { frameChange } from "./regrid.ts";
import { fieldsToMap } from "./to-grid.ts";

export interface MosaicOptions extends KindOptions, ProgressOptions, AbortOptions {
  grid: Grid;
  /** Default: the first image's. */
  frame?: Frame | FrameName;
  /** Default "area", which follows each plane's kind. */
  method?: Method;
  /** Whether to list only the cells that get a value. Default: if the grid is very fine and little is covered. */
  partial?: boolean;
  /** For images whose axes are XLON and XLAT. */
  assumeFrame?: Frame | FrameName;
}

/** Warnings of what image `number` does not share with the first. What would mix unlike things is refused. */
function differencesFrom(first: ImageField, other: ImageField, number: number): Notice[] {
  const [ours, theirs] = [first.columns, other.columns];
  if (theirs.length !== ours.length)
    throw new DataError(`image ${number} has ${theirs.length} planes, but the first has ${ours.length}`, {
      code: "inputs-differ",
    });
  const odd = theirs.findIndex(
    (column, i) => column.name !== ours[i].name && [column, ours[i]].some(isPolarized),
  );
  if (odd >= 0)
    throw new DataError(
      `plane ${odd + 1} of image ${number} is ${theirs[odd].name}, but the first image's is ${ours[odd].name}`,
      { code: "inputs-differ" },
    );
  const conventions = ours.some(isOddInU)
    ? [first, other].map(({ cards }) => statedConvention(cards, "to join images"))
    : [];
  if ((conventions[0] ?? "COSMO") !== (conventions[1] ?? "COSMO"))
    throw new DataError(`image ${number} has another POLCCONV than the first, so its U has the other sign`, {
      code: "inputs-differ",
    });
  const placesOf = (columns: readonly Column[]): string =>
    columns.map(({ positions = [] }) => describePositions(positions)).join();
  const warnings: Notice[] = [];
  if (theirs[0].unit !== ours[0].unit)
    warnings.push(
      notice(
        "inputs-differ",
        `image ${number} has the unit ${theirs[0].unit ?? "none"}, unlike the first; its values are not converted`,
      ),
    );
  if (placesOf(theirs) !== placesOf(ours))
    warnings.push(
      notice(
        "inputs-differ",
        `the planes of image ${number} are not where the first image's are on their axes; the map has the first's`,
      ),
    );
  return warnings;
}

/** Two exposures' counts add up, but two measurements of one flux do not. */
function overlapWarnings(fields: readonly ImageField[], frame: Frame): Notice[] {
  const flux = fields[0].columns.find(
    ({ meaning, unit }) => meaning?.kind === "amount" && meaning.by === "unit" && !isCountUnit(unit),
  );
  const circles = fields.map((field) => movedCircle(field.circle, frameChange(field.frame, frame)));
  const meet = (a: Circle, b: Circle): boolean => separation(...a.center, ...b.center) < a.radius + b.radius;
  if (!flux || !circles.some((a, i) => circles.slice(0, i).some((b) => meet(a, b)))) return [];
  return [
    notice(
      "overlap",
      `values in ${flux.unit} are added where images overlap, so a source that is in two of them counts twice`,
    ),
  ];
}

/** Resamples images in any projection onto a grid. Where they overlap, intensities are averaged and amounts added. */
export async function mosaic(input: SkyImage | readonly SkyImage[], options: MosaicOptions): Promise<SkyMap> {
  const given = [input].flat();
  for (const image of given.length > 0 ? given : [undefined]) checkImage(image);
  checkKeys("mosaic", options, [
    "grid",
    "frame",
    "method",
    "partial",
    "assumeFrame",
    "kind",
    "onProgress",
    "signal",
  ]);
  if (typeof options.grid?.size !== "number")
    throw new ParameterError("mosaic needs a grid, such as healpix({ nside: 64 })");
  const images = given.flatMap((image) => watchedImage(image, options.signal).hdus);
  const fields = images
    .map(imageField)
    .map((field) => ({ ...field, columns: withChosenKinds(field.columns, options.kind) }))
    .map((field) =>
      field.frame.name === "unknown"
        ? { ...field, frame: toFrame(options.assumeFrame ?? field.frame) }
        : field,
    );
  const [first] = fields;
  const frame = frameFor(options.frame, first.frame);
  const method = checkChoice(
    "the method for images",
    checkMethod(options.method ?? "area"),
    METHODS.filter((each) => each !== "spline"),
  );
  const needed = { columns: first.columns, count: first.columns.length };
  const transforms = fields.map((field) => frameChange(field.frame, frame));
  const [polarization, ...others] = transforms.map(
    (transform) => new Polarization(needed, first.cards, transform),
  );
  const differences = fields.flatMap((field, i) => differencesFrom(first, field, i + 1));
  if (
    fields.some((field) => !sameFrame(field.frame, first.frame)) &&
    [polarization, ...others].some(({ turns }) => turns)
  )
    throw new DataError("images of Q and U must share one frame", { code: "inputs-differ" });
  const warnings = distinct([
    ...images.flatMap((image) => [...image.parts.warnings, ...headerNotices(image.wcs)]),
    ...first.warnings,
    ...differences,
    ...(method === "area" && given.length > 1 ? overlapWarnings(fields, frame) : []),
  ]);
  const close = (): void => {
    for (const image of given) image.close();
  };
  const cards = cardsInFrame(first.cards, frame, transforms[0]);
  const parts = {
    grid: options.grid,
    frame,
    cards,
    warnings,
    scratch: given[0].parts.scratch,
    close,
    async prepare(signal: AbortSignal): Promise<void> {
      for (const image of given) await prepareImage(image, signal);
    },
  };
  return recorded(
    await fieldsToMap(fields, {
      parts,
      method,
      polarization,
      partial: options.partial,
      progress: options.onProgress,
      signal: options.signal,
    }),
    {
      what: `${given.length > 1 ? `${given.length} images` : "an image"} to ${briefGrid(options.grid)}`,
      method,
      needed,
      treatments: treatmentsOf(needed, method),
      polarization,
    },
  );
}
